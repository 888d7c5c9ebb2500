import { describe, expect, test } from 'vitest';
import { click, eventually, open, page } from './fixture.js';

describe('the chart of panes', () => {
  // The simulation is random. With a constant in its place, the only late requests are every 120th and ours.
  const openSteady = () =>
    open({
      prepare: async (page) => {
        await page.clock.install();
        await page.addInitScript(() => (Math.random = () => 0.1));
      },
    });
  const bars = () =>
    page.locator('.chart li').evaluateAll((items) =>
      items.map((bar) => {
        const [time, timing, count] = bar.title.split(' · ');
        return { time, timing, count: Number(count), look: getComputedStyle(bar).background };
      }),
    );

  test('moves on the real clock: an early bar becomes complete', async () => {
    await open();
    await page.locator('.chart .early').first().waitFor();
    const { time } = (await bars()).findLast((bar) => bar.timing === 'Early');
    await eventually(async () => (await bars()).find((bar) => bar.time === time).timing).toMatch(/On time|Late/);
  });

  test('shows one bar for each window, and a look for each timing', async () => {
    await openSteady();
    await page.locator('.chart .early').first().waitFor();
    const shown = await bars();
    expect(new Set(shown.map((bar) => bar.time)).size).toBe(30);
    expect(shown).toHaveLength(30);
    expect(new Set(shown.map((bar) => bar.timing))).toEqual(new Set(['Early', 'On time', 'Late']));
    expect(new Set(shown.map((bar) => bar.look)).size).toBe(3);
  });

  test('corrects a bar for a late request, and counts one that is too late', async () => {
    await openSteady();
    await page.locator('.chart .early').first().waitFor();
    const now = (await page.evaluate(() => Date.now())) + 10_000;
    await page.clock.pauseAt(now - 1000);
    await page.clock.runFor(1000);
    const time = new Date(Math.floor((now - 12_000) / 2000) * 2000).toISOString().slice(11, 19);
    const barOfThen = async () => (await bars()).find((bar) => bar.time === time);
    const { count } = await barOfThen();

    await click('Send one 12 s late');
    await click('Send one 40 s late');
    await page.clock.runFor(100);
    await eventually(barOfThen).toMatchObject({ timing: 'Late', count: count + 1 });
    expect(await page.locator('app-traffic-chart').getByRole('status').innerText()).toBe('1 dropped as too late');
  });
});

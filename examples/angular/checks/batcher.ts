import { describe, expect, test } from 'vitest';
import { track } from '../testing/actions.js';
import { click, eventually, like, open, page, problems, rowsOf, server } from './fixture.js';

const named = (letter, first, last) => Array.from({ length: last - first + 1 }, (_, index) => letter + (first + index));
const namesIn = (batches) => batches.map(({ events }) => events.map(({ name }) => name));
const stored = (tab) => tab.evaluate(() => Object.entries(localStorage).filter(([key]) => key.startsWith('outbox:')));
const isStored = (tab, name) => async () => (await stored(tab)).some(([, text]) => text.includes(`"${name}"`));
const isPosted = (name) => () => namesIn(server.posted).flat().includes(name);

/** Waits until the pages have nothing left to send, so that no repeat can be still to come. */
async function expectEachOnce(events) {
  const tabs = page.context().pages();
  const taken = () => namesIn(server.taken).flat().sort();
  await eventually(taken).toEqual(expect.arrayContaining(events));
  for (const tab of tabs) await eventually(() => tab.getByText('Waiting', { exact: true }).count()).toBe(0);
  for (const name of events) await eventually(isStored(tabs[0], name)).toBe(false);
  await eventually(async () => (await stored(tabs[0])).length).toBeLessThanOrEqual(tabs.length);

  expect(taken()).toEqual([...events].sort());
  for (const batch of server.posted) expect(server.taken).toContainEqual(batch);
  allowOutageWarnings();
}

/** Goes Back, and fails unless the page comes from the back-forward cache. */
async function leaveAndComeBack(whileAway) {
  const watch = () => addEventListener('pageshow', ({ persisted }) => (window.isFromCache = persisted));
  await page.evaluate(watch);
  await page.goto(`${server.url}/?another-page`);
  await page.evaluate(watch);
  await whileAway();
  await page.goBack({ waitUntil: 'commit' });
  await eventually(() => page.evaluate(() => window.isFromCache)).toBe(true);
}

/** An outage gives a warning only if it lasts for three tries. */
function allowOutageWarnings() {
  expect(problems.splice(0).filter((text) => !text.includes('cannot send'))).toEqual([]);
}

// The outbox has tests of its own in Chromium. These show that the app uses it rightly.
describe('the batcher', () => {
  test('sends a batch at five events, or after its timeout, and shows names as text', async () => {
    await open({ prepare: (page) => page.clock.install() });
    await page.clock.pauseAt(Date.now() + 60_000);
    await track(page, ...named('a', 1, 5), '<img src=x>');
    await eventually(() => namesIn(server.taken)).toEqual([named('a', 1, 5)]);
    await page.clock.runFor(10_000);
    await page.clock.resume();
    await eventually(() => namesIn(server.taken)).toEqual([named('a', 1, 5), ['<img src=x>']]);
    await eventually(rowsOf('app-batch-list')).toEqual([
      like(/ <img src=x> Delivered$/),
      like(/^5 events .* Delivered$/),
    ]);
  });

  test('delivers in order through failures, stalls and lost answers', async () => {
    await open();
    server.fates = ['takesThenFails', 'takesThenStalls', 'works', 'fails', 'works'];
    await track(page, ...named('a', 1, 10));
    await page.getByText('Delivered').first().waitFor();
    await track(page, ...named('a', 11, 15));
    await expectEachOnce(named('a', 1, 15));
    expect(namesIn(server.taken).flat()).toEqual(named('a', 1, 15));
    expect(server.posted.length).toBeGreaterThan(server.taken.length);
  });

  test('keeps what it could not send through reloads', async () => {
    await open();
    await click('Stop analytics');
    await page.getByRole('button', { name: 'Start analytics' }).waitFor();
    await track(page, ...named('a', 1, 7));
    await page.reload();
    await track(page, 'b1');
    // By now the second page is sending for the first.
    await eventually(isPosted('a7')).toBe(true);
    await page.reload();
    expect(server.taken).toEqual([]);
    await click('Start analytics');
    await expectEachOnce([...named('a', 1, 7), 'b1']);
  });

  test('sends each event once across another page and Back', async () => {
    await open();
    server.fates = ['fails'];
    await track(page, 'a1', 'a2');
    await leaveAndComeBack(async () => {
      await track(page, ...named('b', 1, 4));
      const posts = server.posted.length;
      await eventually(() => namesIn(server.posted.slice(posts)).flat()).toContain('a1');
    });
    await track(page, ...named('a', 3, 7));
    server.fates = ['works'];
    await expectEachOnce([...named('a', 1, 7), ...named('b', 1, 4)]);
  });
});

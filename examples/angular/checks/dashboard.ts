import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SERVICES } from '../shared/protocol.js';
import { feedIs, logOut, track, viewAs } from '../testing/actions.js';
import { click, eventually, open, page, server } from './fixture.js';

/** Every figure, read at one moment. */
const readPage = () =>
  page.evaluate(() => {
    const one = (selector) => document.querySelector(selector);
    const numberIn = (element) => parseInt(element.textContent.replaceAll(',', ''));
    const entries = (selector) =>
      [...document.querySelectorAll(selector)].map((row) => [
        row.querySelector('span').textContent,
        numberIn(row.querySelector('b')),
      ]);
    const { data, series } = one('.counts .plot').plot;
    return {
      start: Date.parse(one('.total time').dateTime),
      minuteStart: Date.parse(one('.minute time').dateTime),
      total: numberIn(one('.total output')),
      minute: numberIn(one('.minute output')),
      p95: numberIn(one('.p95 output')),
      top: entries('.top li'),
      tiles: entries('app-service-grid button'),
      seconds: data[0],
      lines: Object.fromEntries(series.slice(1).map(({ label }, index) => [label, data[index + 1]])),
      latency: one('.latency .plot').plot.data,
    };
  });

function countsByService(requests) {
  const counts = new Map(SERVICES.map((service) => [service, 0]));
  for (const { service } of requests) counts.set(service, counts.get(service) + 1);
  return [...counts];
}

function expectP95(shown, requests) {
  const exact = requests.map(({ latency }) => latency).sort((a, b) => a - b)[Math.ceil(0.95 * requests.length) - 1];
  // The sketch is within 1%, and the page rounds.
  expect(Math.abs(shown - exact)).toBeLessThanOrEqual(exact / 100 + 0.5);
}

function expectTheServersFigures(shown) {
  const requests = server.requestsSince(shown.start);
  expect(shown.total).toBe(requests.length);
  expect(shown.tiles).toEqual(countsByService(requests));

  const minute = requests.filter(({ at }) => at >= shown.minuteStart);
  const ranking = countsByService(minute).sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
  expect(shown.minute).toBe(minute.length);
  expect(shown.top).toEqual(ranking.slice(0, 5));
  expectP95(shown.p95, minute);

  // The chart leaves out the seconds that requests may still come for.
  const isKnown = (end) => end <= server.traffic.position - 2000;
  const seconds = Array.from({ length: 300 }, (_, index) => shown.start + index * 1000);
  const lines = Object.fromEntries(
    SERVICES.map((name) => [name, seconds.map((at) => (isKnown(at + 1000) ? 0 : null))]),
  );
  for (const { at, service } of requests) {
    const index = Math.floor((at - shown.start) / 1000);
    if (isKnown(seconds[index] + 1000)) lines[service][index]++;
  }
  expect(shown.seconds).toEqual(seconds);
  expect(shown.lines).toEqual(lines);

  const [starts, , p95s] = shown.latency;
  const gateway = requests.filter(({ service }) => service === 'gateway');
  starts.forEach((start, index) => {
    if (start < shown.start || !isKnown(start + 5000)) return;
    expectP95(
      p95s[index],
      gateway.filter(({ at }) => at >= start && at < start + 5000),
    );
  });
}

/** Ends the traffic, and waits until the page has drawn the last of it. */
async function compareWithServer() {
  const end = server.freeze();
  await eventually(async () => (await readPage()).seconds.at(-1)).toBeGreaterThan(end + 1000);
  await eventually(async () => {
    const shown = await readPage();
    expectTheServersFigures(shown);
    return shown.total;
  }).toBeGreaterThan(0);
}

/** Gives a function that lists every alert shown from now on, however briefly. */
async function watchAlerts() {
  await page.evaluate(() => {
    window.alerts = new Set();
    const note = () => document.querySelectorAll('[role=alert]').forEach((alert) => window.alerts.add(alert.innerText));
    new MutationObserver(note).observe(document.body, { childList: true, characterData: true, subtree: true });
    note();
  });
  return () => page.evaluate(() => [...window.alerts]);
}

async function letTheViewScroll(seconds) {
  const { start } = await readPage();
  await eventually(async () => (await readPage()).start).toBeGreaterThanOrEqual(start + seconds * 1000);
}

describe('the dashboard', () => {
  test("after history, a cut and a backlog with repeats, every figure is the server's and no alert was raised", async () => {
    await open({ perSecond: 2000 });
    const alerts = await watchAlerts();
    await feedIs(page, 'Live');
    await letTheViewScroll(3);

    await click('Cut the connection');
    await feedIs(page, 'Offline');
    await eventually(() => server.feed.clients.size).toBe(0);
    // Longer than `idleAfter` and a window together.
    await letTheViewScroll(17);
    await click('Reconnect');
    await feedIs(page, 'Live');
    await letTheViewScroll(2);
    expect(await alerts()).toEqual([]);
    expect((await readPage()).total).toBeGreaterThan(450_000);
    await compareWithServer();
  });

  test('the feed is out of order, and a backlog repeats requests', async () => {
    const connections = [];
    const listen = (socket) => {
      const requests = [];
      connections.push(requests);
      socket.on('framereceived', ({ payload }) => requests.push(...JSON.parse(payload).requests));
    };
    await open({ perSecond: 200, prepare: (page) => page.on('websocket', listen) });
    await feedIs(page, 'Live');
    const before = connections.length;
    for (const socket of server.feed.clients) socket.terminate();
    await eventually(() => connections[before]?.length ?? 0).toBeGreaterThan(0);

    const [first, second] = connections.slice(before - 1);
    expect(first.some((request, index) => request.at < first[index - 1]?.at)).toBe(true);
    expect(first.map(({ id }) => id)).toContain(second[0].id);
    await feedIs(page, 'Live');
    await compareWithServer();
  });

  test('a service that stops raises an alert, which goes when it starts again', async () => {
    await open({ perSecond: 600 });
    const alerts = await watchAlerts();
    await click('Stop checkout');
    await eventually(alerts).toEqual(['Silent: checkout']);
    expect(await page.locator('app-service-grid .silent span').allInnerTexts()).toEqual(['checkout']);
    expect(await page.locator('.health output').innerText()).toBe('49 of 50');

    await click('Start checkout');
    await page.getByText('None is silent').waitFor();
    expect(await alerts()).toEqual(['Silent: checkout']);
  });

  test('charts one service alone, and fits a desktop and a phone', async () => {
    await open({ perSecond: 600 });
    await feedIs(page, 'Live');
    await page.getByRole('button', { name: /^payments/ }).click();
    await eventually(async () => Object.keys((await readPage()).lines)).toEqual(['payments']);
    await click('Show all');
    await eventually(async () => Object.keys((await readPage()).lines).length).toBe(50);

    await viewAs(page, 'Margaret');
    await logOut(page, 'Margaret');
    await viewAs(page, 'Ada');
    await track(page, 'W'.repeat(40));
    for (const width of [1280, 800, 360]) {
      await page.setViewportSize({ width, height: 780 });
      await eventually(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      await page.screenshot({
        path: join(import.meta.dirname, `../../../reports/angular-${width}.png`),
        fullPage: true,
      });
    }
  });
});

import { describe, expect, test } from 'vitest';
import { track } from '../testing/actions.js';
import { click, eventually, like, open, page, problems, rowsOf, server } from './fixture.js';

const named = (letter, first, last) => Array.from({ length: last - first + 1 }, (_, index) => letter + (first + index));
const namesIn = (batches) => batches.map(({ events }) => events.map(({ name }) => name));
const stored = (tab) => tab.evaluate(() => Object.entries(localStorage).filter(([key]) => key.startsWith('outbox:')));
const isStored = (tab, name) => async () => (await stored(tab)).some(([, text]) => text.includes(`"${name}"`));
const isPosted = (name) => () => namesIn(server.posted).flat().includes(name);

async function newTab(path = '') {
  const tab = await page.context().newPage();
  await tab.goto(server.url + path);
  return tab;
}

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

const fillStorage = () =>
  page.evaluate(() => {
    let filler = '';
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem('filler', filler + 'x'.repeat(size));
        filler += 'x'.repeat(size);
      } catch {
        // Too much: try half.
      }
    }
  });

function expectOnlyStorageWarnings() {
  expect(new Set(problems.splice(0).map((text) => text.split('.')[0]))).toEqual(
    new Set(['Events may not survive a reload']),
  );
}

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
    server.fates = ['takesThenFails', 'stalls', 'works', 'fails', 'takesThenStalls', 'works'];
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

  test('repeats the same id after a reload, if the answer never came', async () => {
    await open();
    server.fates = ['takesThenStalls'];
    await track(page, ...named('a', 1, 7));
    await eventually(isPosted('a1')).toBe(true);
    await page.reload();
    server.fates = ['works'];
    await expectEachOnce(named('a', 1, 7));
    expect(server.posted.length).toBeGreaterThan(server.taken.length);
  });

  test.each(['works', 'fails', 'takesThenStalls'])(
    'sends each event once across another page and Back, while the server %s',
    async (fate) => {
      await open();
      server.fates = [fate];
      await track(page, 'a1', 'a2');
      await leaveAndComeBack(async () => {
        await track(page, ...named('b', 1, 4));
        const posts = server.posted.length;
        if (fate !== 'works') await eventually(() => namesIn(server.posted.slice(posts)).flat()).toContain('a1');
      });
      await track(page, ...named('a', 3, 7));
      server.fates = ['works'];
      await expectEachOnce([...named('a', 1, 7), ...named('b', 1, 4)]);
    },
  );

  test('keeps two tabs and a duplicate apart, and sends for those that close', async () => {
    await open();
    server.fates = ['takesThenFails', 'fails'];
    await track(page, 'a1', 'a2');
    await eventually(isStored(page, 'a2')).toBe(true);
    const second = await newTab();
    // Like "Duplicate tab", this copies sessionStorage.
    const [copy] = await Promise.all([
      page.waitForEvent('popup'),
      page.evaluate(() => void window.open(location.href)),
    ]);
    await track(second, ...named('b', 1, 7));
    await track(copy, 'c1', 'c2');
    await track(page, ...named('a', 3, 5));
    for (const tab of [second, copy]) {
      await Promise.all([tab.waitForEvent('close'), tab.close({ runBeforeUnload: true })]);
    }
    server.fates = ['works'];
    await expectEachOnce([...named('a', 1, 5), ...named('b', 1, 7), 'c1', 'c2']);
  });

  test('sends what a page that crashed had saved', async () => {
    await open();
    server.fates = ['fails'];
    const survivor = await newTab();
    await track(page, 'a1', 'a2');
    await eventually(isStored(survivor, 'a2')).toBe(true);
    const devtools = await page.context().newCDPSession(page);
    const crashed = page.waitForEvent('crash');
    devtools.send('Page.crash').catch(() => undefined);
    await crashed;
    await page.close();
    server.fates = ['works'];
    await expectEachOnce(['a1', 'a2']);
  });

  test('sends from memory while storage is full, across Back too', async () => {
    await open();
    server.fates = ['fails'];
    await track(page, ...named('a', 1, 5));
    await eventually(isStored(page, 'a5')).toBe(true);
    await fillStorage();
    await track(page, ...named('a', 6, 12));
    expect(await isStored(page, 'a10')()).toBe(false);
    await leaveAndComeBack(() => track(page, 'b1'));
    server.fates = ['works'];
    await eventually(() => namesIn(server.taken).flat()).toContain('a12');
    // The other page could save nothing, so its event is in its memory, in the cache.
    await page.goForward({ waitUntil: 'commit' });
    await eventually(() => page.evaluate(() => window.isFromCache)).toBe(true);
    await expectEachOnce([...named('a', 1, 12), 'b1']);
    expectOnlyStorageWarnings();
  });

  test('sends while storage is blocked', async () => {
    const block = () =>
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('Access is denied', 'SecurityError');
        },
      });
    await open({ prepare: (page) => page.addInitScript(block) });
    await track(page, ...named('a', 1, 5));
    await eventually(() => namesIn(server.taken).flat()).toEqual(named('a', 1, 5));
    expectOnlyStorageWarnings();
  });

  test('discards damaged text with a warning, and sends the rest', async () => {
    await open();
    server.fates = ['fails'];
    await track(page, 'a1');
    await eventually(isStored(page, 'a1')).toBe(true);
    const [[, text]] = await stored(page);
    const damaged = ['hello', '', text.slice(0, -10), text.replace('"a1"', '"z1"')];
    await page.evaluate((texts) => texts.forEach((text, n) => localStorage.setItem(`outbox:${n}`, text)), damaged);
    await page.reload();
    server.fates = ['works'];
    await expectEachOnce(['a1']);
    expect(problems.splice(0)).toEqual(damaged.map(() => like(/^Cannot restore/)));
  });
});

import { afterAll, beforeAll, describe, test as base } from 'vitest';
import { launchChromium } from '../testing/chromium.js';
import leftBy56bad70 from './fixtures/56bad70.json';
import { answers, bundlePage, namesIn, serveSite } from './testing/site.js';

let browser, script;
beforeAll(async () => {
  [browser, script] = await Promise.all([launchChromium(), bundlePage()]);
});
afterAll(() => browser?.close());

const named = (letter, last, first = 1) => Array.from({ length: last - first + 1 }, (_, n) => letter + (first + n));
const start = (tab, options = {}) => tab.evaluate((options) => window.start(options), options);
const track = (tab, names, options = {}) => tab.evaluate((args) => window.track(...args), [names, options]);
const heard = (tab) => tab.evaluate(() => window.heard);
const storage = (tab) => tab.evaluate(() => ({ ...localStorage }));
const storedText = async (tab) => Object.values(await storage(tab)).join();

/** Each test has a server and a profile of its own, and fails on any warning that it does not expect. */
const test = base.extend({
  world: async ({ task }, use) => {
    const { expect } = task.context;
    const [site, context] = await Promise.all([serveSite(script), browser.newContext()]);
    const warnings = [];
    context.on('weberror', (error) => warnings.push(error.error().message));
    context.on('console', (message) => {
      const isFailedRequest = message.text().startsWith('Failed to load resource');
      if (!isFailedRequest && ['error', 'warning'].includes(message.type())) warnings.push(message.text());
    });
    const eventually = (look) => expect.poll(look, { timeout: 90_000, interval: 100 });

    async function open(options) {
      const tab = await context.newPage();
      await tab.goto(site.url);
      if (options !== null) await start(tab, options);
      return tab;
    }

    /** Waits until nothing is left to send, so that no repeat can be still to come. */
    async function expectEachOnce(names) {
      await eventually(() => site.received()).toEqual(expect.arrayContaining(names));
      await eventually(() => storedText(context.pages()[0])).not.toMatch(new RegExp(`"(${names.join('|')})"`));
      expect(site.received().sort()).toEqual([...names].sort());
      for (const batch of site.posts.flatMap(({ batches }) => batches)) {
        if (site.taken.has(batch.id))
          expect(site.taken.get(batch.id).events, 'one id, one batch').toEqual(batch.events);
      }
    }

    await use({ site, context, warnings, open, eventually, expectEachOnce });
    await context.close();
    site.close();
    expect(warnings).toEqual([]);
  },
});

async function reload(tab, options) {
  await tab.reload();
  await start(tab, options);
}

describe.concurrent('against a server', () => {
  test.for([
    [10, 600],
    [300, 600],
    [100_000, 20],
  ])('events of %i bytes outlast an outage, in order', async ([bytes, count], { world, expect }) => {
    const { site, open, eventually, expectEachOnce } = world;
    site.answer = answers.cutsOff;
    const tab = await open({ size: 50, wait: '100ms', isListening: true });
    await track(tab, named('a', count), { bytes });
    await eventually(async () => (await heard(tab)).failures.length).toBeGreaterThan(1);
    site.answer = answers.works;
    await expectEachOnce(named('a', count));
    expect(site.received()).toEqual(named('a', count));
    expect((await heard(tab)).taken).toEqual(named('a', count));
  });

  test('a backlog larger than storage arrives, with one warning', async ({ world, expect }) => {
    const { site, open, eventually, expectEachOnce, warnings } = world;
    site.answer = answers.fails;
    const tab = await open({ size: 50, isListening: true });
    await tab.evaluate(() =>
      Array.from({ length: 100 }, (_, n) => window.track([`a${n + 1}`], { bytes: 100_000 + n })),
    );
    await eventually(() => warnings).toHaveLength(1);
    site.answer = answers.works;
    await expectEachOnce(named('a', 100));
    expect(warnings.splice(0)).toEqual([expect.stringContaining('cannot save')]);
  });

  test.for([302, 307])('a %i to a login page is a failure', async (status, { world, expect }) => {
    const { site, open, eventually, expectEachOnce } = world;
    site.answer = ({ response }) => response.writeHead(status, { location: '/login' }).end();
    const tab = await open({ isListening: true });
    await track(tab, named('a', 5));
    await eventually(async () => (await heard(tab)).failures[0]).toContain('redirect');
    expect((await heard(tab)).taken).toEqual([]);
    site.answer = answers.works;
    await expectEachOnce(named('a', 5));
  });

  test('a 401 gives one warning, and lasts until the token changes', async ({ world, expect }) => {
    const { site, open, eventually, expectEachOnce, warnings } = world;
    site.answer = (post) =>
      post.request.headers.authorization === 'fresh' && post.request.headers['content-type'] === 'application/json'
        ? answers.works(post)
        : post.response.writeHead(401).end();
    const tab = await open({ hasToken: true });
    await track(tab, named('a', 5));
    await eventually(() => warnings).toHaveLength(1);
    await tab.evaluate(() => (window.token = 'fresh'));
    await expectEachOnce(named('a', 5));
    expect(warnings.splice(0)).toEqual([expect.stringMatching(/cannot send.*401/s)]);
  });

  test('a refusal drops the batch at fault, and no other', async ({ world, expect }) => {
    const status = 413;
    const { site, open, expectEachOnce } = world;
    site.answer = (post) =>
      namesIn(post.batches).includes('a12') ? post.response.writeHead(status).end() : answers.works(post);
    const tab = await open({ isListening: true });
    await track(tab, named('a', 25));
    const good = [...named('a', 10), ...named('a', 25, 16)];
    await expectEachOnce(good);
    const events = named('a', 15, 11).map((name) => ({ name }));
    expect(await heard(tab)).toEqual({ taken: good, dropped: [{ reason: 'refused', status, events }], failures: [] });
  });

  test('answers with no-store cause no pause, and leave the keepalive quota free', async ({ world, expect }) => {
    const { site, open, eventually, expectEachOnce } = world;
    site.answer = ({ take, response }) => take() && response.writeHead(200, { 'cache-control': 'no-store' }).end('{}');
    const tab = await open({ isListening: true });
    await track(tab, named('a', 50), { bytes: 8000 });
    await expectEachOnce(named('a', 50));
    expect((await heard(tab)).failures).toEqual([]);
    const sendBeacon = () => navigator.sendBeacon('/login', 'x'.repeat(60_000));
    await eventually(() => tab.evaluate(sendBeacon)).toBe(true);
  });

  test("the page's own use of the keepalive quota holds nothing up", async ({ world, expect }) => {
    const { site, open, expectEachOnce } = world;
    site.answer = (post) => post.request.url === '/other' || answers.works(post);
    const tab = await open({ isListening: true });
    expect(await tab.evaluate(() => navigator.sendBeacon('/other', `[]${' '.repeat(65_000)}`))).toBe(true);
    await track(tab, named('a', 5), { bytes: 1000 });
    await expectEachOnce(named('a', 5));
    expect((await heard(tab)).failures).toEqual([]);
  });

  test('the last events go out as the user leaves', async ({ world }) => {
    const { site, open, eventually } = world;
    const tab = await open();
    await track(tab, ['a1', 'a2']);
    await tab.goto('about:blank');
    await eventually(() => site.received()).toEqual(['a1', 'a2']);
  });
});

const asOnPlainHttp = () => {
  delete Navigator.prototype.locks;
  delete Crypto.prototype.randomUUID;
};

describe.concurrent.for(['with', 'without'])('%s Web Locks', (locks) => {
  const options = { isListening: true };
  const prepare = ({ context }) => locks === 'without' && context.addInitScript(asOnPlainHttp);

  test.for(['fails', 'takesThenStalls'])('through reloads while the server %s', async (answer, { world }) => {
    const { site, open, eventually, expectEachOnce } = world;
    await prepare(world);
    site.answer = answers[answer];
    const tab = await open(options);
    await track(tab, named('a', 7));
    await tab.evaluate(() => addEventListener('pagehide', () => window.track(['left'])));
    await reload(tab, options);
    await track(tab, ['b1']);
    // By now the second page is sending for the first.
    await eventually(() => site.posted()).toContain('left');
    await reload(tab, options);
    site.answer = answers.works;
    await expectEachOnce([...named('a', 7), 'left', 'b1']);
    await eventually(async () => Object.keys(await storage(tab))).toEqual([]);
  });

  test.for(['works', 'takesThenFails'])('through Back while the server %s', async (answer, { world }) => {
    const { site, open, eventually, expectEachOnce } = world;
    await prepare(world);
    site.answer = answers[answer];
    const tab = await open(options);
    await track(tab, ['a1', 'a2']);
    await tab.evaluate(() => addEventListener('pageshow', ({ persisted }) => (window.isFromCache = persisted)));
    await tab.goto(`${site.url}/another-page`);
    await start(tab, options);
    await track(tab, named('b', 4));
    const posts = site.posts.length;
    const postedSince = () => namesIn(site.posts.slice(posts).flatMap(({ batches }) => batches));
    if (answer !== 'works') await eventually(postedSince).toContain('a1');
    await tab.goBack({ waitUntil: 'commit' });
    await eventually(() => tab.evaluate(() => window.isFromCache)).toBe(true);
    await track(tab, named('a', 7, 3));
    site.answer = answers.works;
    await expectEachOnce([...named('a', 7), ...named('b', 4)]);
  });

  test('two tabs keep apart, and one sends for the other when it closes', async ({ world }) => {
    const { site, open, eventually, expectEachOnce } = world;
    await prepare(world);
    site.answer = answers.takesThenFails;
    const [first, second] = [await open(options), await open(options)];
    await track(first, named('a', 7));
    await track(second, named('b', 7));
    // Long enough for each to have seen the other's key, with its open batch.
    await eventually(async () => (await heard(second)).failures.length).toBeGreaterThan(3);
    await track(first, named('a', 10, 8));
    await track(second, ['b8']);
    await Promise.all([second.waitForEvent('close'), second.close({ runBeforeUnload: true })]);
    site.answer = answers.works;
    await expectEachOnce([...named('a', 10), ...named('b', 8)]);
  });
});

const fillStorage = () => {
  let filler = '';
  for (let size = 2 ** 23; size >= 1; size /= 2) {
    try {
      localStorage.setItem('filler', filler + 'x'.repeat(size));
      filler += 'x'.repeat(size);
    } catch {
      // Too much: try half.
    }
  }
};

describe.concurrent('in storage', () => {
  test('what a tab saved before it crashed is sent', async ({ world }) => {
    const { context, open, eventually, expectEachOnce } = world;
    const [survivor, tab] = [await open(), await open()];
    await track(tab, ['a1', 'a2']);
    await eventually(() => storedText(survivor)).toContain('"a2"');
    const devtools = await context.newCDPSession(tab);
    const crashed = tab.waitForEvent('crash');
    devtools.send('Page.crash').catch(() => undefined);
    await crashed;
    await tab.close();
    await expectEachOnce(['a1', 'a2']);
  });

  test('outboxes with similar names keep apart, and other keys are untouched', async ({ world, expect }) => {
    const { site, open, eventually, expectEachOnce } = world;
    const errors = { name: 'analytics:errors', url: '/errors', isListening: true };
    site.answer = answers.fails;
    const tab = await open({ isListening: true });
    await start(tab, errors);
    await tab.evaluate(() => localStorage.setItem('analytics:consent', 'yes'));
    await track(tab, ['a1']);
    await track(tab, ['e1'], { to: errors.name });
    await reload(tab, { isListening: true });
    site.answer = (post) => answers[post.request.url === '/events' ? 'works' : 'fails'](post);
    await expectEachOnce(['a1']);
    site.answer = answers.works;
    await start(tab, errors);
    await eventually(() => storage(tab)).toEqual({ 'analytics:consent': 'yes' });
    expect({ events: site.received(), errors: site.received('/errors') }).toEqual({ events: ['a1'], errors: ['e1'] });
  });

  test('when it fills up, events go from memory, and none comes again after a reload', async ({ world, expect }) => {
    const { site, open, eventually, expectEachOnce, warnings } = world;
    site.answer = answers.takesThenFails;
    const tab = await open({ isListening: true });
    await track(tab, named('a', 7));
    await eventually(() => storedText(tab)).toContain('"a7"');
    await tab.evaluate(fillStorage);
    await track(tab, named('a', 20, 8), { bytes: 1000 });
    await eventually(() => site.received()).toContain('a20');
    expect(warnings.splice(0)).toEqual([expect.stringContaining('cannot save')]);
    await reload(tab);
    site.answer = answers.works;
    await expectEachOnce(named('a', 20));
  });

  test('when it is blocked, events go from memory', async ({ world, expect }) => {
    const { site, context, open, eventually, warnings } = world;
    await context.addInitScript(() =>
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('Access is denied', 'SecurityError');
        },
      }),
    );
    await track(await open(), named('a', 10));
    await eventually(() => site.received()).toEqual(named('a', 10));
    expect(warnings.splice(0)).toEqual([expect.stringContaining('cannot save')]);
  });

  test("what 56bad70's copied file left is adopted, under the same ids", async ({ world, expect }) => {
    const { site, open, eventually, expectEachOnce } = world;
    const tab = await open(null);
    await tab.evaluate((entries) => Object.assign(localStorage, entries), leftBy56bad70.storage);
    await start(tab);
    await expectEachOnce(leftBy56bad70.tracked);
    expect(site.posts.flatMap(({ batches }) => batches)).toEqual(expect.arrayContaining(leftBy56bad70.posted));
    await eventually(() => storage(tab)).toEqual({});
  });
});

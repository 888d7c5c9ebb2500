import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../../testing/chromium.js';
import { buildApp, setUpCopy } from './testing/build.js';
import { serveFolder } from './testing/serve.js';

const folder = mkdtempSync(join(tmpdir(), 'angular-example-'));
const read = (...path) => readFileSync(join(...path), 'utf8');
const eventually = (look) => expect.poll(look, { timeout: 20_000 });
const servers = [];
let app, browser, production, withZone, page, problems;

async function publish(configuration) {
  const build = await buildApp(app, configuration, join(folder, `build-${servers.length}`));
  const server = await serveFolder(build.site);
  servers.push(server);
  return { ...build, url: server.url };
}

/** Opens a site in a new profile. `prepare` runs before it loads. */
async function open({ url }, prepare = async () => {}) {
  page = await browser.newPage({ viewport: { width: 1180, height: 840 }, timezoneId: 'UTC' });
  problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
  await page.route(
    (target) => target.origin !== url,
    (route) => {
      problems.push(`Asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  await prepare();
  await page.goto(url);
}

const openWithFakeClock = () => open(production, () => page.clock.install());
const click = (name, within = page) => within.getByRole('button', { name }).click();
const rowsOf = (card) => () =>
  page.locator(`${card} .rows li`).evaluateAll((rows) => rows.map((row) => row.innerText.replace(/\s+/g, ' ')));
const like = (pattern) => expect.stringMatching(pattern);

beforeAll(async () => {
  app = await setUpCopy(folder);
  production = await publish('production');
  withZone = await publish('zone');
  browser = await launchChromium();
});

afterEach(async () => {
  if (!page) return;
  await page.context().close();
  page = undefined;
  expect(problems).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await Promise.all(servers.map((server) => server.close()));
  rmSync(folder, { recursive: true, force: true });
});

describe('the package', () => {
  test('builds with no warning about CommonJS or anything else', () => {
    expect(production.log).toContain('Application bundle generation complete');
    expect(production.log).not.toMatch(/CommonJS|not ESM|warning/i);
  });

  test('has a lock file that names no host and no tarball of ours, and that setup leaves alone', () => {
    const lock = read(app, 'package-lock.json');
    expect(lock).toBe(read(import.meta.dirname, 'package-lock.json'));
    expect(lock).not.toMatch(/"resolved"|node_modules\/rxjs-event-time/);
  });

  test('runs without zone.js', async () => {
    await open(production);
    await page.getByRole('heading', { name: 'Live traffic' }).waitFor();
    expect(await page.evaluate(() => 'Zone' in window)).toBe(false);
  });
});

describe('the chart', () => {
  // The simulation is random. With a constant in its place, the only late requests are every 120th and ours.
  const openSteady = () =>
    open(production, async () => {
      await page.clock.install();
      await page.addInitScript(() => (Math.random = () => 0.1));
    });
  const bars = () =>
    page.locator('.chart li').evaluateAll((items) =>
      items.map((bar) => {
        const [time, timing, count] = bar.title.split(' · ');
        return { time, timing, count: Number(count), look: getComputedStyle(bar).background };
      }),
    );

  test('moves on the real clock: an early bar becomes complete', async () => {
    await open(production);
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
    expect(await page.getByRole('status').innerText()).toBe('1 dropped as too late');
  });
});

async function viewAs(user, pages = 1) {
  await page.getByLabel('User').fill(user);
  for (let viewed = 0; viewed < pages; viewed++) await click('View a page');
}
const logOut = (user) => click('Log out', page.getByRole('listitem').filter({ hasText: user }));

describe('sessions', () => {
  const rows = rowsOf('app-session-list');

  test("a logout ends that user's session only, and the next view starts another", async () => {
    await open(production);
    await viewAs('Ada', 2);
    await viewAs('Grace');
    await logOut('Ada');
    await viewAs('Ada');
    await eventually(rows).toEqual([
      like(/^Ada 1 page .* Active$/),
      like(/^Grace 1 page .* Active$/),
      like(/^Ada 2 pages .* Logged out$/),
    ]);
  });

  test('silence ends one too', async () => {
    await openWithFakeClock();
    await viewAs('Ada', 2);
    await page.clock.fastForward(15_000);
    await eventually(rows).toEqual([like(/^Ada 2 pages .* Timed out$/)]);
  });

  test('a name stays text', async () => {
    await open(production);
    await viewAs('<img src=x onerror=alert(1)>');
    await eventually(rows).toEqual([like(/^<img src=x onerror=alert\(1\)> 1 page/)]);
    expect(await page.locator('img').count()).toBe(0);
  });
});

async function track(...events) {
  for (const event of events) await click(event);
}

describe('analytics', () => {
  const rows = rowsOf('app-batch-list');
  const OPEN = like(/^Due at .* Open$/);
  const NOTHING = 'Track an event to open a batch.';
  const sent = (...events) => like(new RegExp(`^${events.length} events? at \\S+ ${events.join(', ')} Sent$`));

  // Playwright keeps every page visible, so this plays the browser's part.
  const setHidden = (hidden) =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, hidden);

  test('a batch goes at five events, or after 30 seconds', async () => {
    await openWithFakeClock();
    const five = ['Search', 'Search', 'Add to cart', 'Search', 'Add to cart'];
    await track(...five, 'Check out');
    await eventually(rows).toEqual([OPEN, sent(...five)]);
    await page.clock.fastForward(30_000);
    await eventually(rows).toEqual([sent('Check out'), sent(...five)]);
  });

  test('hiding the page sends the batch, and a reload does not bring it back', async () => {
    await open(production);
    await track('Search', 'Add to cart');
    await setHidden(false);
    await track('Check out');
    await setHidden(true);
    await eventually(rows).toEqual([sent('Search', 'Add to cart', 'Check out')]);
    await page.reload();
    await eventually(rows).toEqual([NOTHING]);
  });

  test('hiding still sends after a return from the back-forward cache', async () => {
    await open(production);
    await track('Search');
    await page.evaluate(() => ['pagehide', 'pageshow'].forEach((type) => window.dispatchEvent(new Event(type))));
    await setHidden(true);
    await eventually(rows).toEqual([sent('Search')]);
  });

  test('an open batch survives a reload, with its count and its deadline', async () => {
    await open(production);
    await track('Search', 'Add to cart', 'Add to cart');
    await eventually(rows).toEqual([OPEN]);
    const before = await rows();
    await page.reload();
    await eventually(rows).toEqual(before);
    await track('Search', 'Check out');
    await eventually(rows).toEqual([sent('Search', 'Add to cart', 'Add to cart', 'Search', 'Check out')]);
  });

  test('a batch that fell due while the user was away goes at once, and only once', async () => {
    await openWithFakeClock();
    await track('Search');
    await page.goto('about:blank');
    await page.clock.fastForward(60_000);
    await page.goto(production.url);
    await eventually(rows).toEqual([sent('Search')]);
    await page.reload();
    await eventually(rows).toEqual([NOTHING]);
  });

  test.each([
    ['is no snapshot', () => 'hello'],
    ['is empty', () => ''],
    ['was cut short', (text) => text.slice(0, -10)],
    ['was edited', (text) => text.replace('Search', 'Refund')],
  ])('stored text that %s is discarded, and tracking goes on', async (_name, damage) => {
    await open(production);
    await track('Search');
    const stored = await page.evaluate(() => localStorage.getItem('analytics-batch'));
    await page.evaluate((text) => localStorage.setItem('analytics-batch', text), damage(stored));
    await page.reload();
    await track('Check out');
    await setHidden(true);
    await eventually(rows).toEqual([sent('Check out')]);
    expect(problems.splice(0)).toEqual([like(/^Cannot restore/)]);
  });

  test('blocked storage costs only the snapshot', async () => {
    const block = () =>
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('Access is denied', 'SecurityError');
        },
      });
    await open(production, () => page.addInitScript(block));
    await track('Search');
    await setHidden(true);
    await eventually(rows).toEqual([sent('Search')]);
    expect(problems.splice(0).filter((text) => !text.startsWith('Analytics will not survive'))).toEqual([]);
  });
});

test.each([
  ['desktop', 1180],
  ['phone', 360],
])('a full page fits the width of a %s', async (device, width) => {
  await open(production);
  await page.setViewportSize({ width, height: 780 });
  await viewAs('Margaret', 4);
  await logOut('Margaret');
  await viewAs('Grace');
  await viewAs('Ada', 3);
  await track('Search', 'Search', 'Add to cart', 'Search', 'Add to cart');
  await track('Add to cart', 'Check out', 'Search', 'Add to cart', 'Check out', 'Search');
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(import.meta.dirname, `../../reports/angular-${device}.png`), fullPage: true });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
});

describe('the recipe for zone.js', () => {
  /** Clicks twice, and looks while that window is open and again after its end. */
  async function watchBurst(site) {
    await open(site);
    await page.locator('body[data-stable=true]').waitFor();
    // The page's own timers keep their order on any machine. These run outside Angular's zone.
    return page.evaluate(async () => {
      const lookAfter = async (delay) => {
        await new Promise((resolve) => setTimeout(resolve, delay));
        return { isStable: document.body.dataset.stable === 'true', shown: document.querySelector('output').value };
      };
      document.querySelector('button').click();
      document.querySelector('button').click();
      return [await lookAfter(500), await lookAfter(3000)];
    });
  }

  async function publishWithout(line) {
    const file = join(app, 'src/zone/click-bursts.ts');
    const source = read(file);
    expect(source).toContain(line);
    writeFileSync(file, source.replace(line, ''));
    return publish('zone').finally(() => writeFileSync(file, source));
  }

  test('keeps the app stable while a window is open, and shows its pane', async () => {
    expect(await watchBurst(withZone)).toEqual([
      { isStable: true, shown: '0' },
      { isStable: true, shown: '2' },
    ]);
  });

  test('without the scheduler, the app is unstable until the window ends', async () => {
    expect(await watchBurst(await publishWithout('scheduler: outsideZone(zone),'))).toEqual([
      { isStable: false, shown: '0' },
      { isStable: true, shown: '2' },
    ]);
  });

  test('without enterZone, the pane never reaches the screen', async () => {
    expect(await watchBurst(await publishWithout('enterZone(zone),'))).toEqual([
      { isStable: true, shown: '0' },
      { isStable: true, shown: '0' },
    ]);
  });
});

test('each sample in docs/angular.md is part of a file that these builds ship', () => {
  const manual = read(import.meta.dirname, '../../docs/angular.md');
  const samples = [...manual.matchAll(/^```(?:ts|typescript)\b.*\n([^]*?)^```$/gm)].map(([, code]) => code);
  const shipped = [...production.sources, ...withZone.sources].map((file) => read(app, file));
  expect(samples).not.toEqual([]);
  expect(samples.filter((sample) => !shipped.some((source) => source.includes(sample)))).toEqual([]);
});

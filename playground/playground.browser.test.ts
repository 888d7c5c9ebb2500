import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, createServer, preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../testing/chromium.js';
import { presets } from './presets/index.js';

const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
const outDir = mkdtempSync(join(tmpdir(), 'playground-'));
const root = fileURLToPath(new URL('.', import.meta.url));
let server, browser, page, errors;

beforeAll(async () => {
  const config = { root, logLevel: 'warn', build: { outDir, emptyOutDir: true } };
  await build(config);
  // Served from a folder that the build knew nothing of, as a static host would.
  server = await preview({ ...config, base: '/some/folder/', preview: { host: '127.0.0.1', port: 0 } });
  browser = await launchChromium();
});

afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(outDir, { recursive: true });
});

async function open(hash = '', options = {}, host = server) {
  page = await browser.newPage({ viewport: { width: 1440, height: 860 }, ...options });
  errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
  await page.goto(host.resolvedUrls.local[0] + hash);
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const text = (selector) => page.textContent(selector);
const values = () => page.locator('tr.pane .value').allTextContents();
const column = (number) => page.locator(`#rows td:nth-child(${number})`).allTextContents();
const finish = () => page.getByRole('button', { name: 'Go to the end' }).click();
const labelled = (label) => page.getByLabel(label, { exact: true });
const times = async () => [await page.inputValue('#event-at'), await page.inputValue('#event-arrives')];
const width = () => page.evaluate(() => document.documentElement.scrollWidth);

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function tabTo(selector) {
  for (let tabs = 0; tabs < 60 && !(await page.locator(`${selector}:focus`).count()); tabs++) await press('Tab');
  expect(await page.locator(`${selector}:focus`).count()).toBe(1);
}

async function pointAt(atSecond, arrivesSecond) {
  const { x, y, width, height } = await page.locator('.ground').evaluate((ground) => {
    const { left, top } = ground.ownerSVGElement.getBoundingClientRect();
    const box = ground.getBBox();
    return { x: left + box.x, y: top + box.y, width: box.width, height: box.height };
  });
  return [x + (arrivesSecond / 32) * width, y + (1 - atSecond / 32) * height];
}

test('the page, a chosen example and a reset all open at the first step', async () => {
  await open();
  expect([await text('#position'), await values()]).toEqual(['Step 1 of 10', []]);
  expect(await text('.story')).toContain('At 3s the value 1 arrives');
  await page.selectOption('#preset', 'quiet');
  expect(await text('#position')).toBe('Step 1 of 7');
  await page.reload();
  expect(await text('#position')).toBe('Step 1 of 7');
  await finish();
  await page.click('#reset');
  expect(await text('#position')).toBe('Step 1 of 7');
});

test('a link with no step still opens on the whole run', async () => {
  await open('#v=1&preset=logout&end');
  expect([await text('#position'), await values()]).toEqual(['Step 5 of 5', ['3', '1']]);
});

test('a quiet stream fires in its silence, unless Idle after is cleared', async () => {
  await open('#v=1&preset=quiet&step=5&end');
  expect(await text('.story')).toContain('idleAfter lets event time run on');
  expect(await text('#code')).toContain("idleAfter: '5s'");
  expect(await column(1)).toEqual(['15s', '23s']);
  await labelled('Idle after').fill('');
  expect(await column(1)).toEqual(['15s', '35s']);
});

test('an outage drops nothing, and the drop without holdWhile is one click away', async () => {
  await open();
  await page.selectOption('#preset', 'outage');
  expect(await text('#code')).toContain('holdWhile: isDown$');
  await page.getByRole('button', { name: 'See it without holdWhile' }).click();
  expect(await text('#code')).not.toContain('holdWhile');
  expect([await text('#totals'), await text('.event.dropped .value')]).toEqual(['4 panes, 1 drop', '3']);
  expect(await text('.outage-name')).toBe('outage: not held');
  await page.getByRole('button', { name: 'See it with holdWhile' }).click();
  expect([await text('#totals'), await text('.outage-name')]).toEqual(['4 panes, 0 drops', 'outage: watermark held']);
});

test('an outage is edited in the options, and kept in the URL', async () => {
  await open('#v=1&preset=outage&end');
  const bandWidth = async () => Number(await page.getAttribute('.outage', 'width'));
  const whole = await bandWidth();
  await labelled('From').fill('14s');
  expect(await bandWidth()).toBeCloseTo((whole * 14) / 21);
  expect(await text('#totals')).toBe('4 panes, 1 drop');
  await labelled('Outage').selectOption('ignored');
  await eventually(() => page.url()).toContain('outage=ignored:14s:28s');
  await page.reload();
  await labelled('Until').fill('2s');
  expect(await text('#option-problem')).toContain('use a time after its start, 14s');
  await labelled('Time domain').selectOption('processing');
  expect([await page.isVisible('#option-problem'), await page.locator('.outage').count()]).toEqual([false, 0]);
});

test('empty windows are drawn, edited in the options, and kept in the URL', async () => {
  await open('#v=1&preset=empty&end');
  expect(await values()).toEqual(['2', '0', '1', '0', '0', '0', '1']);
  expect(await page.locator('.tag.empty').allTextContents()).toEqual(['0', '0', '0', '0']);
  await labelled('For').fill('5s');
  await labelled('Empty windows').selectOption('previous');
  await eventually(() => page.url()).toContain('empty=previous:5s');
  await page.reload();
  expect(await values()).toEqual(['2', '2', '1', '1', '1']);
  expect(await column(2)).toEqual(['on time', 'empty', 'on time', 'empty', 'on time']);
});

async function visitManual() {
  await page.selectOption('#preset', 'quiet');
  await page.getByRole('link', { name: 'Read more in the manual' }).click();
  expect(await text(':target')).toBe('Quiet streams');
  await page.locator('nav').getByRole('link', { name: 'Playground' }).click();
  await page.getByRole('link', { name: 'Manual', exact: true }).click();
  expect(await text('h1')).toBe('rxjs-event-time');
  await page.locator('main a[href="docs/playground.html"]').first().click();
  await eventually(() => page.locator('main img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
}

test('the links lead to the manual and back in the built page, on a phone too', async () => {
  await open('', PHONE);
  await visitManual();
  expect(await width()).toBe(360);
});

test('so they do under npm run playground', async () => {
  const cacheDir = join(outDir, 'cache');
  const served = await createServer({ root, cacheDir, logLevel: 'warn', server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => served.close());
  await served.listen();
  await open('', {}, served);
  await visitManual();
  errors = errors.filter((message) => !message.startsWith('[vite] connect'));
});

test('the end of the first example shows windows, the watermark, panes and a drop', async () => {
  await open();
  await finish();
  expect(await values()).toEqual(['1, 2, 4', '1, 2, 4, 6', '3, 5, 7', '9']);
  const counts = ['.window', '.watermark', '.bar.onTime', '.bar.late', '.event.dropped'].map((selector) =>
    page.locator(selector).count(),
  );
  expect(await Promise.all(counts)).toEqual([3, 1, 3, 1, 1]);
});

test('the mouse drags, adds and deletes, and the URL keeps it all', async () => {
  await open();
  await page.mouse.move(...(await pointAt(7, 26)));
  await page.mouse.down();
  await page.mouse.move(...(await pointAt(7, 10)), { steps: 4 });
  await page.mouse.up();
  expect(await times()).toEqual(['7s', '10s']);
  await page.mouse.click(...(await pointAt(28, 30)));
  await page.mouse.click(...(await pointAt(2, 3)));
  await page.getByRole('button', { name: 'Delete' }).click();
  const edited = ['2, 8, 4', '2, 8, 4, 6', '3, 5, 7', '9, 10'];
  expect(await values()).toEqual(edited);

  await eventually(() => page.url()).toContain('events=a:2:');
  await page.reload();
  expect(await values()).toEqual(edited);
  await page.selectOption('#preset', 'evict-count');
  await finish();
  expect(await page.locator('.event.evicted').count()).toBe(2);
  await page.goBack();
  await eventually(values).toEqual(edited);
});

test('the keyboard alone edits events, steps and changes options', async () => {
  await open();
  await tabTo('.event');
  await press('n', 'ArrowUp', 'Shift+ArrowRight');
  expect(await times()).toEqual(['6.5s', '9.5s']);
  await press('Enter', 'Control+a', '7', 'Enter', 'Escape', 'p', 'Delete', 'a');
  expect(await values()).toEqual(['7, 4', '7, 4, 6', '3, 5, 7', '9, 9']);
  await press(',', ',', '.');
  expect(await text('#position')).toBe('Step 9 of 10');
  await tabTo('[aria-label="Trigger options"] select');
  await press('ArrowDown');
  expect(await text('#code')).toContain('withTrigger(countTrigger(2))');
  expect(await page.locator('.bar.early').count()).toBeGreaterThan(0);
});

test('deleting every event by keyboard leaves the focus on Add', async () => {
  await open('#v=1&events=a:1:0:0&end');
  await tabTo('.event');
  await press('Delete');
  expect(await text('#event-heading')).toBe('No events');
  await press('Enter');
  expect(await values()).toEqual(['1']);
});

test('a linked step opens there, and play runs on to the end', async () => {
  await open('#v=1&step=7&end');
  await page.getByRole('button', { name: 'Step forward' }).click();
  expect(await text('.story')).toContain('dropped as late');
  expect(await values()).toHaveLength(2);
  await page.click('#play');
  await eventually(() => text('#position')).toBe('Step 10 of 10');
  expect(await text('#play')).toBe('Play');
});

test('durations work as typed, and a bad one shows the library’s message', async () => {
  await open();
  for (const typed of ['20s', '20 s', '20000']) {
    await labelled('Size').fill(typed);
    expect(await values()).toEqual(['1, 2, 3, 4, 5, 6, 7, 8', '9']);
  }
  await labelled('Size').fill('soon');
  expect(await text('#option-problem')).toMatch(/^tumbling: size is "soon"; use whole milliseconds/);
  await labelled('Size').fill('10s');
  expect(await page.isVisible('#option-problem')).toBe(false);
  await labelled('Arrival time').fill('later');
  await press('Enter');
  expect(await text('#event-problem')).toContain('Arrival time is “later”');
});

test.each([
  ['#v=1&preset=logout&events=a:1:2', '#notice', 'cut short'],
  ['#%%%garbage', '#notice', 'not a playground link'],
  ['#v=1&events=a:x:1:1&end', '#notice', 'not a number'],
  ['#v=1&window=sliding:99s:1ms&end', '#option-problem', 'too many to draw'],
  ['#v=1&trigger=continuousProcessing:1ms&until=365d&end', '#option-problem', 'too many to draw'],
])('the link %s gets a message, and the page still works', async (hash, where, cause) => {
  await open(hash);
  expect(await page.innerText(where)).toContain(cause);
  await page.selectOption('#preset', 'logout');
  await finish();
  expect([await values(), await page.isVisible(where)]).toEqual([['3', '1'], false]);
});

test('markup in a key or a link stays text', async () => {
  const markup = '<u id=made>x</u>';
  await open(`#v=1&events=${encodeURIComponent(markup)}:1:0:0,b:2:0:0&end`);
  await page.check('#whole-program');
  expect(await text('#rows')).toContain(markup);
  expect(await page.locator('#made').count()).toBe(0);
  await page.evaluate((hash) => (location.hash = hash), 'v=1&window=%3Cu%20id=made%3Ex%3C/u%3E&end');
  await eventually(() => text('#notice')).toContain(markup);
  expect(await page.locator('#made').count()).toBe(0);
});

test('the buttons copy the link and the code', async () => {
  await open('#v=1&lateness=1s&end', { permissions: ['clipboard-read', 'clipboard-write'] });
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await page.click('#copy-link');
  await eventually(clipboard).toMatch(/#v=1&preset=out-of-order&lateness=1s&end$/);
  await page.click('#copy-code');
  await eventually(clipboard).toBe(await text('#code'));
});

test('on a phone a finger drags and adds events', async () => {
  await open('', PHONE);
  const touchscreen = await page.context().newCDPSession(page);
  const touch = (type, ...points) =>
    touchscreen.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
  await touch('touchStart', await pointAt(7, 26));
  for (const second of [12, 18, 25]) await touch('touchMove', await pointAt(second, 30));
  await touch('touchEnd');
  await eventually(times).toEqual(['25s', '30s']);
  await page.touchscreen.tap(...(await pointAt(25, 5)));
  await eventually(() => text('#event-heading')).toBe('Event 10 of 10');
});

test('on a phone nothing scrolls sideways', async () => {
  await open(`#v=1&events=${'W'.repeat(40)}:1e300:0:0,b:2:364d:364d&end`, PHONE);
  for (const summary of await page.locator('summary').all()) await summary.click();
  await page.check('#whole-program');
  expect(await width()).toBe(360);
  for (const { id } of presets) {
    await page.selectOption('#preset', id);
    await finish();
    expect([id, await width(), await page.isVisible('#option-problem')]).toEqual([id, 360, false]);
  }
});

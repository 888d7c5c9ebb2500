import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../../../testing/chromium.js';
import { press } from '../testing/actions.js';
import { buildApp, setUpApp } from '../testing/build.js';
import { serve } from '../testing/serve.js';

export let app, browser, server, page, problems;

const folder = mkdtempSync(join(tmpdir(), 'angular-example-'));
const builds = {};

export const buildAfresh = (configuration) => buildApp(app, configuration, mkdtempSync(join(folder, 'build-')));
export const built = (configuration) => (builds[configuration] ??= buildAfresh(configuration));

/** Starts a server, and opens its site in a new profile. `prepare` runs before the page loads. */
export async function open({ build, perSecond = 0, prepare, query = '' } = {}) {
  server = await serve(app, (build ?? (await built('production'))).site, perSecond);
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, timezoneId: 'UTC' });
  context.setDefaultTimeout(60_000);
  problems = [];
  context.on('weberror', (error) => problems.push(error.error().message));
  context.on('request', (request) => request.url().startsWith(server.url) || problems.push(request.url()));
  context.on('console', (message) => {
    // The browser logs every failed connection, and these tests cause many.
    if (/^(Failed to load resource|WebSocket connection to)/.test(message.text())) return;
    if (['error', 'warning'].includes(message.type())) problems.push(message.text());
  });
  page = await context.newPage();
  await prepare?.(page);
  await page.goto(server.url + query);
}

export const read = (...path) => readFileSync(join(...path), 'utf8');
export const eventually = (look) => expect.poll(look, { timeout: 90_000, interval: 200 });
export const like = (pattern) => expect.stringMatching(pattern);
export const click = (name) => press(page, name);
export const rowsOf = (card) => () =>
  page.locator(`${card} .rows li`).evaluateAll((rows) => rows.map((row) => row.innerText.replace(/\s+/g, ' ')));

beforeAll(async () => {
  app = await setUpApp(folder);
  browser = await launchChromium();
});

afterEach(async () => {
  await page?.context().close();
  await server?.close();
  page = server = undefined;
  expect(problems?.splice(0) ?? []).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from '../../../testing/chromium.js';
import { buildApp, setUpApp } from './build.js';
import { serve } from './serve.js';

/** Builds and serves the example at its full rate, and lends `use` a browser. */
export async function withExample(use) {
  const folder = mkdtempSync(join(tmpdir(), 'angular-example-'));
  let server, browser;
  try {
    const app = await setUpApp(folder);
    const { site } = await buildApp(app, 'production', join(folder, 'build'));
    server = await serve(app, site, 2000);
    browser = await launchChromium();
    await use(browser, server);
  } finally {
    await browser?.close();
    await server?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

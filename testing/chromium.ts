import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Starts the Chromium named by CHROMIUM, or else the first one on PATH. */
export function launchChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('No Chromium on PATH: install it, or set CHROMIUM to its full path.');
  return chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update'],
    // Playwright turns that cache off, but users have it.
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  });
}

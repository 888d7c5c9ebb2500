import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run } from '../../../packaging/run.js';
import { feedIs, track } from '../testing/actions.js';
import { app, browser, built, eventually, open, page, read } from './fixture.js';

describe('the package', () => {
  test('builds with no warning about CommonJS or anything else', async () => {
    const { log } = await built('production');
    expect(log).toContain('Application bundle generation complete');
    expect(log).not.toMatch(/CommonJS|not ESM|warning/i);
  });

  test('has a server without type errors', async () => {
    await expect(run(app, 'npm', 'exec', '--no', '--', 'tsc', '-p', 'server')).resolves.toMatchObject({ stdout: '' });
  });

  test('has a lock file that names no host and no tarball of ours, and that setup leaves alone', () => {
    const lock = read(app, 'package-lock.json');
    expect(lock).toBe(read(import.meta.dirname, '../package-lock.json'));
    expect(lock).not.toMatch(/"resolved"|node_modules\/rxjs-event-time/);
  });

  test('runs without zone.js', async () => {
    await open();
    await page.getByRole('heading', { name: 'Requests per second' }).waitFor();
    expect(await page.evaluate(() => 'Zone' in window)).toBe(false);
  });

  test('npm start serves the page, its feed and its API', async () => {
    const npm = spawn('npm', ['start', '--', '--port=0'], { cwd: app, detached: true });
    const tab = await browser.newPage();
    onTestFinished(async () => {
      await tab.context().close();
      // The whole group, as Ctrl+C does.
      process.kill(-npm.pid, 'SIGINT');
      await once(npm, 'close');
    });
    let output = '';
    for (const stream of [npm.stdout, npm.stderr])
      stream.on('data', (data) => (output += stripVTControlCharacters(`${data}`)));

    const address = /http:\/\/localhost:\d+/;
    await expect.poll(() => output, { timeout: 300_000 }).toMatch(address);
    await tab.goto(address.exec(output)[0], { timeout: 120_000 });
    await track(tab, 'e1', 'e2', 'e3', 'e4', 'e5');
    await eventually(() => output).toMatch(/Received .*"e5"/);
    await feedIs(tab, 'Live');
    await eventually(() => tab.locator('.top li b').count()).toBe(5);
  });
});

describe('the manual', () => {
  const manual = read(import.meta.dirname, '../../../docs/angular.md');
  const samples = [...manual.matchAll(/^```(?:ts|typescript)\b.*\n([^]*?)^```$/gm)].map(([, code]) => code);
  const unindented = (code) => code.replace(/^ +/gm, '');

  test('has only samples that are part of a file that the builds ship', async () => {
    const files = [...(await built('production')).sources, ...(await built('zone')).sources];
    const shipped = files.map((file) => unindented(read(app, file)));
    expect(samples).not.toEqual([]);
    expect(samples.filter((sample) => !shipped.some((source) => source.includes(unindented(sample))))).toEqual([]);
  });

  test('has code that renders on a server, and then comes alive in the browser', async () => {
    const build = await built('prerender');
    expect(build.log).not.toMatch(/error|warning|not defined/i);
    const html = read(build.site, 'index.html');
    expect(html).toContain('ng-server-context');
    for (const text of ['Requests per second', 'View a page to start a session.', 'Track an event to open a batch.']) {
      expect(html).toContain(text);
    }

    await open({ build });
    await feedIs(page, 'Live');
    await track(page, 'e1', 'e2', 'e3', 'e4', 'e5');
    await page.getByText('Delivered').first().waitFor();
  });
});

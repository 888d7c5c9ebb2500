import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkout, copyCheckout } from './copy-checkout.js';
import { run } from './run.js';

const folder = mkdtempSync(join(tmpdir(), 'install-'));
const copy = join(folder, 'checkout');
const tool = (name) => join(checkout, 'node_modules/.bin', name);
let packed;

beforeAll(async () => {
  copyCheckout(copy);
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'));
  [packed] = JSON.parse((await run(copy, 'npm', 'pack', '--json', '--pack-destination', folder)).stdout);
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe('the package', () => {
  test('passes publint', async () => {
    const { stdout } = await run(folder, tool('publint'), '--strict', packed.filename);
    expect(stdout).toContain('All good');
  });

  test('passes attw', async () => {
    const { stdout } = await run(copy, tool('attw'), '--pack', '.', '--profile', 'node16');
    expect(stdout).toContain('rxjs-event-time/marbles');
  });

  test('holds the build, the manual and the licences, and no source or tests', () => {
    const paths = packed.files.map(({ path }) => path);
    expect(paths).toEqual(expect.arrayContaining(['LICENSE', 'THIRD-PARTY-NOTICES.md']));
    expect(paths.filter((path) => !/^(dist\/|docs\/|[^/]+\.md$|LICENSE$|package\.json$)/.test(path))).toEqual([]);
    expect(paths.filter((path) => /\.test\.|(?<!\.d)\.ts$/.test(path))).toEqual([]);
  });
});

describe.each([
  ['a tarball', () => join(folder, packed.filename)],
  ['a git URL', () => `git+${pathToFileURL(checkout)}`],
])('installed from %s', (origin, specifier) => {
  const app = join(folder, origin.replaceAll(' ', '-'));
  const strictly = ['--strict', '--skipLibCheck', 'false', '--target', 'es2022', '--noEmitOnError'];
  const tsc = (...args) => run(app, tool('tsc'), ...strictly, ...args);
  const silent = { stdout: '', stderr: '' };
  let node16;

  beforeAll(async () => {
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "private": true }');
    await run(app, 'npm', 'install', '--no-audit', 'rxjs', specifier());
    for (const file of ['app.mts', 'app.cts', 'app.ts'])
      cpSync(join(import.meta.dirname, 'consumer.ts'), join(app, file));
    node16 = await tsc('--module', 'node16', 'app.mts', 'app.cts');
  });

  test('its types pass under node16 resolution', () => {
    expect(node16).toEqual(silent);
  });

  test('its types pass under bundler resolution', async () => {
    expect(await tsc('--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit', 'app.ts')).toEqual(silent);
  });

  test.each([
    ['import', 'app.mjs', /^import .* from 'rxjs-event-time\/core'/m],
    ['require', 'app.cjs', /require\("rxjs-event-time\/core"\)/],
  ])('all three entries work by %s', async (_syntax, file, loading) => {
    expect(readFileSync(join(app, file), 'utf8')).toMatch(loading);
    // Without the flag, a newer Node would hide an ES module in the CommonJS build.
    const { stdout, stderr } = await run(app, process.execPath, '--no-experimental-require-module', file);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({
      pipe: ['north 0: 6', 'north 10: 8'],
      machine: ['north 0: 2'],
      snapshot: ['north 0: 2'],
      badSnapshot: 'notASnapshot',
      resumedPipe: ['north 0: 6'],
      rightMarbles: 'passes',
      wrongMarbles: expect.stringContaining('first difference'),
      harness: ['CONTINUE', 'FIRE'],
    });
  });
});

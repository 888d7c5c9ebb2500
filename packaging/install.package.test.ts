import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import manifest from '../package.json';
import { checkout, copyCheckout } from './copy-checkout.js';
import { brokenLinks } from './links.js';
import { framesOf, propertiesIn } from './stack-trace.js';
import { run } from './run.js';

const folder = mkdtempSync(join(tmpdir(), 'install-'));
const copy = join(folder, 'checkout');
const tool = (name) => join(checkout, 'node_modules/.bin', name);
const strictly = ['--strict', '--skipLibCheck', 'false', '--target', 'es2022', '--noEmitOnError'];
const silent = { stdout: '', stderr: '' };
const entries = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => posix.join(manifest.name, path));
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

  test('passes attw, under node10 resolution too', async () => {
    const { stdout } = await run(copy, tool('attw'), '--pack', '.', '--profile', 'strict');
    expect(stdout).toContain('No problems found');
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
  const tsc = (...args) => run(app, tool('tsc'), ...strictly, ...args);
  let node16;

  beforeAll(async () => {
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "private": true }');
    await run(app, 'npm', 'install', '--no-audit', 'rxjs', specifier());
    for (const file of ['app.mts', 'app.cts', 'app.ts'])
      cpSync(join(import.meta.dirname, 'consumer.ts'), join(app, file));
    for (const file of ['throwing.mts', 'throwing.cts'])
      cpSync(join(import.meta.dirname, 'throwing.ts'), join(app, file));
    node16 = await tsc('--module', 'node16', 'app.mts', 'app.cts', 'throwing.mts', 'throwing.cts');
  });

  test('its types pass under node16 resolution', () => {
    expect(node16).toEqual(silent);
  });

  test('its types pass under bundler resolution', async () => {
    expect(await tsc('--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit', 'app.ts')).toEqual(silent);
  });

  test('its types pass with "module": "commonjs", which resolves as Node 10 did', async () => {
    expect(await tsc('--module', 'commonjs', '--noEmit', 'app.ts')).toEqual(silent);
  });

  test('every link of its manual leads somewhere', () => {
    expect(brokenLinks(join(app, 'node_modules/rxjs-event-time'))).toEqual([]);
  });

  // Only the tarball is made from `copy`: a git URL gives the last commit.
  test.runIf(origin === 'a tarball').each(['mjs', 'cjs'])(
    'a stack trace from a .%s program reads like the source',
    async (extension) => {
      const { stdout } = await run(app, process.execPath, '--stack-trace-limit=50', `throwing.${extension}`);
      const frames = framesOf(stdout);
      expect(frames.map(({ source }) => source.split('/')[0])).toEqual(expect.arrayContaining(['src', 'operators']));
      expect(frames.filter(({ name }) => name).length).toBeGreaterThan(3);
      for (const { name, built, source } of frames) {
        const words = new Set(readFileSync(join(copy, source), 'utf8').match(/\w+/g));
        const names = [...(name ? [name] : []), ...propertiesIn(readFileSync(built, 'utf8'))];
        expect(
          names.filter((each) => !words.has(each)),
          `names that are not in ${source}`,
        ).toEqual([]);
      }
    },
  );

  test.each([
    ['import', 'app.mjs', /^import .* from 'rxjs-event-time\/core'/m],
    ['require', 'app.cjs', /require\("rxjs-event-time\/core"\)/],
  ])('the entries work by %s', async (_syntax, file, loading) => {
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
      outboxOnServer: ['noBrowser north'],
      harness: ['CONTINUE', 'FIRE'],
    });
  });
});

describe('the least TypeScript', () => {
  const resolutions = [
    ['node16', ['--module', 'node16']],
    ['bundler', ['--module', 'esnext', '--moduleResolution', 'bundler']],
    ['node10', ['--module', 'commonjs']],
  ];
  const app = join(folder, 'least-typescript');
  const tsc = (version, ...args) => run(app, process.execPath, `node_modules/${version}/bin/tsc`, ...args, '--noEmit');

  beforeAll(async () => {
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "private": true }');
    const compilers = ['least@npm:typescript@5.4.2', 'older@npm:typescript@5.3.3'];
    await run(app, 'npm', 'install', '--no-audit', 'rxjs', ...compilers, join(folder, packed.filename));
    cpSync(join(import.meta.dirname, 'consumer.ts'), join(app, 'app.ts'));
    writeFileSync(
      join(app, 'entries.ts'),
      entries.map((entry, n) => `export * as entry${n} from '${entry}';`).join('\n'),
    );
  });

  test.each(resolutions)('is 5.4, which checks the types under %s', async (_resolution, flags) => {
    expect(await tsc('least', ...strictly, ...flags, 'app.ts')).toEqual(silent);
  });

  test.each(resolutions)('is named to an older one by every entry, under %s', async (_resolution, flags) => {
    const { message } = await tsc('older', '--skipLibCheck', '--target', 'es2022', ...flags, 'entries.ts').catch(
      (error) => error,
    );
    expect(message.match(/needs-typescript-5\.4-or-later/g)).toHaveLength(entries.length);
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';

const FOLDERS = ['src', 'operators', 'conformance', 'marbles'];

const ownUrls = {
  name: 'own-urls',
  setup({ onLoad }) {
    onLoad({ filter: /(\.test|testing\/[\w-]+)\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
      loader: 'ts',
    }));
  },
};

/** The library and its tests as one function of `vitest`, which loads every module afresh at each call. */
export async function bundleTests(excluded) {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `./${folder}/${name}`),
  );
  const tests = files.filter((file) => file.endsWith('.test.ts') && !excluded.test(file)).sort();
  const contents = tests.map((file) => `require('vitest').describe('${file}', () => require('${file}'));`).join('\n');
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    platform: 'node',
    external: ['vitest', 'fast-check', 'fp-ts'],
    banner: { js: '"use strict";' },
    plugins: [ownUrls],
    write: false,
  });
  const bundle = compileFunction(outputFiles[0].text, ['require']);
  const require = createRequire(resolve('package.json'));
  return (vitest) => bundle((name) => (name === 'vitest' ? vitest : require(name)));
}

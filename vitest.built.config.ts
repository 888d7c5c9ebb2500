import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

const root = fileURLToPath(new URL('.', import.meta.url)).replaceAll('\\', '/');

// The same tests, on what `npm run build` made of the entries, and the tests that only make sense on that.
export default defineConfig({
  ...base,
  plugins: [
    {
      name: 'built-entries',
      enforce: 'pre',
      async resolveId(source, importer) {
        const { id = '' } = (await this.resolve(source, importer)) ?? {};
        const entry = ['src', 'operators', 'marbles', 'browser'].find((folder) => id === `${root}${folder}/index.ts`);
        return entry && `${root}dist/${entry}/index.js`;
      },
    },
  ],
  test: {
    ...base.test,
    include: ['{src,operators,marbles,browser,conformance}/**/*.test.ts', '**/*.built.test.ts'],
    exclude: base.test?.exclude?.filter((pattern) => !pattern.includes('.built.')),
  },
});

import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['operators/index.ts', 'src/index.ts', 'marbles/index.ts', 'kafka/index.ts', 'browser/index.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  copy: ['packaging/needs-typescript-5.4-or-later.d.ts'],
  checks: { pluginTimings: false },
  // An inlined constant leaves a bare import behind, of which a user's bundler warns.
  inputOptions: { optimization: { inlineConst: false } },
  // A file for each module, so that a bundler can leave out whole modules, the serialiser above all.
  unbundle: true,
  // fp-ts has no build that both Node and Angular accept, and devalue has none for `require`, so the little code
  // used of them is copied in. Only fp-ts's types stay outside.
  alias: { 'fp-ts/lib': 'fp-ts/es6' },
  deps: {
    alwaysBundle: (id, from) => /^(fp-ts\/|devalue$)/.test(id) && !from?.endsWith('.d.ts'),
    onlyBundle: false,
    neverBundle: [/^node:/],
  },
  // npm leaves any folder called node_modules out of a package.
  outputOptions: (options, format) => {
    const { entryFileNames } = options;
    return {
      ...options,
      entryFileNames: (chunk) => {
        const pattern = typeof entryFileNames === 'function' ? entryFileNames(chunk) : entryFileNames;
        return chunk.name.includes('node_modules')
          ? `${chunk.name.replace(/.*node_modules/, 'vendor')}.${format === 'cjs' ? 'cjs' : 'js'}`
          : (pattern ?? '[name].js');
      },
    };
  },
});

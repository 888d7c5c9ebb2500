import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { layers } from './scripts/lint/layers.js';

const tests = ['**/*.test.ts', 'testing/**', 'docs/harness/**', '{browser,kafka}/testing/**'];

/** Allows only relative imports that stay out of `forbiddenFolders`, and the named packages. */
function mayImport(files, packages, forbiddenFolders) {
  const patterns = [
    {
      regex: `^(?!\\.|(${packages.join('|')})(/|$))`,
      message: `Only ${packages.join(', ')} may be imported here; see docs/architecture.md.`,
    },
    {
      regex: `^(\\.\\./)+(${[...forbiddenFolders, ...unpublished].join('|')})/`,
      message: 'That folder is a layer above this one; see docs/architecture.md.',
    },
  ];
  return { files, ignores: tests, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const unpublished = ['examples', 'bench', 'conformance', 'playground', 'scripts', 'testing', 'docs'];
const impure = ['setTimeout', 'setInterval', 'queueMicrotask', 'performance', 'console', 'process', 'fetch'];

export default defineConfig(
  { ignores: ['**/dist', '**/.angular', '.stryker-tmp', 'reports', 'packaging/fixtures'] },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowNullish: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // Overloads that differ only by NoInfer look alike to this rule, and infer differently.
      '@typescript-eslint/unified-signatures': 'off',
      // A rest parameter would show in the public types; `arguments` only serves to warn of extra ones.
      'prefer-rest-params': 'off',
    },
  },
  {
    // Tests and configuration carry no types, and the Angular example is type-checked by its own build.
    files: [...tests, '**/*.{js,mjs}', '*.config.ts', 'examples/angular/**'],
    extends: [tseslint.configs.disableTypeChecked],
    languageOptions: {
      globals: { console: 'readonly', process: 'readonly', URL: 'readonly', performance: 'readonly' },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },

  {
    files: ['src/**', 'operators/**', 'browser/**', 'kafka/**'],
    ignores: tests,
    plugins: { project: { rules: { layers } } },
    rules: { 'project/layers': ['error', import.meta.dirname] },
  },
  mayImport(['src/**'], ['fp-ts'], ['operators', 'browser', 'marbles']),
  mayImport(['src/snapshots/**'], ['fp-ts', 'devalue'], ['operators', 'browser', 'marbles']),
  mayImport(['operators/**'], ['rxjs'], ['browser', 'marbles']),
  {
    ...mayImport(['kafka/**'], ['node:.+'], ['operators', 'browser', 'marbles']),
    ignores: [...tests, 'kafka/broker/**'],
  },
  mayImport(['browser/**'], ['rxjs'], ['marbles', 'kafka']),
  mayImport(['marbles/**'], ['rxjs'], ['browser']),
  {
    files: ['examples/**', 'bench/**', 'conformance/**', 'playground/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ regex: '^(\\.\\./)+(src|operators|browser|marbles|dist)/', message: 'Use the public entries.' }],
        },
      ],
    },
  },
  {
    files: ['src/**', 'operators/**'],
    ignores: tests,
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Time comes in events, from the scheduler.' },
        { object: 'Math', property: 'random', message: 'A step must be repeatable.' },
      ],
    },
  },
  { files: ['src/**'], ignores: tests, rules: { 'no-restricted-globals': ['error', ...impure] } },
);

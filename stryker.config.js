export default {
  testRunner: 'vitest',
  vitest: { configFile: 'vitest.mutation.config.ts', related: false },
  mutate: ['src/**/*.ts', 'operators/**/*.ts', '!**/*.test.ts'],
  ignorePatterns: ['dist', 'examples', 'playground', 'docs', 'bench', 'reports'],
  reporters: ['clear-text', 'progress-append-only', 'json', 'html'],
  clearTextReporter: { reportMutants: false, reportTests: false },
  incremental: true,
  concurrency: 2,
  thresholds: { break: 85 },
};

export default {
  testRunner: 'in-process',
  plugins: ['./scripts/mutation/runner.js'],
  testRunnerNodeArgs: ['--max-old-space-size=2048'],
  mutate: ['src/**/*.ts', 'operators/**/*.ts', '!**/*.test.ts'],
  ignorePatterns: ['dist', 'examples', 'playground', 'docs', 'bench', 'reports'],
  reporters: ['clear-text', 'progress-append-only', 'json', 'html'],
  clearTextReporter: { reportMutants: false, reportTests: false },
  concurrency: 2,
  timeoutMS: 20_000,
  thresholds: { high: 90, low: 85, break: 85 },
};

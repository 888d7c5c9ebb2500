import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// The tests that need Chromium or the npm registry. They build and pack in the checkout, so one file runs at a time.
export default defineConfig({
  resolve: base.resolve,
  test: {
    include: ['**/*.{browser,package}.test.ts'],
    exclude: ['**/node_modules', '.stryker-tmp'],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});

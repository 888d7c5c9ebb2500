import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// The tests of the library's behaviour, which Stryker runs thousands of times.
export default defineConfig({
  resolve: base.resolve,
  test: {
    include: ['{src,operators,conformance}/**/*.test.ts', 'marbles/*.test.ts', 'marbles/scenarios/*.test.ts'],
    exclude: ['operators/types.test.ts'],
    isolate: false,
    // Fewer random cases, no shrinking, and nothing that waits on the real clock.
    env: { MUTATING: 'true' },
    testNamePattern: /^(?!.*the real clock)/,
    testTimeout: base.test.testTimeout,
  },
});

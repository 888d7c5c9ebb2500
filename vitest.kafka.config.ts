import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// The tests that need a Kafka broker, and so Java. Each file starts its own, so one runs at a time.
export default defineConfig({
  resolve: base.resolve,
  test: {
    include: ['**/*.broker.test.ts'],
    exclude: ['**/node_modules', '.stryker-tmp'],
    // Under 'test', kafkajs gives up on a retry far sooner than it does for users.
    env: { NODE_ENV: 'production' },
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      'rxjs-event-time/browser': here('browser/index.ts'),
      'rxjs-event-time/core': here('src/index.ts'),
      'rxjs-event-time/kafka': here('kafka/index.ts'),
      'rxjs-event-time/marbles': here('marbles/index.ts'),
      'rxjs-event-time': here('operators/index.ts'),
    },
  },
  test: {
    include: ['**/*.test.ts'],
    exclude: [
      '**/node_modules',
      '**/*.browser.test.ts',
      '**/*.package.test.ts',
      '**/*.built.test.ts',
      '**/*.broker.test.ts',
      'examples/angular',
      '.stryker-tmp',
    ],
    // Loading the library afresh for each file, on all cores but one, would double the time on a small machine.
    isolate: false,
    maxWorkers: '100%',
    // Only a guard against hangs: no test measures speed.
    testTimeout: 120_000,
  },
});

import { expect, test } from 'vitest';
import { generate, workloads } from '../../workloads.js';
import { operators } from '../library.js';
import { loop } from './index.js';

// Every fifth of fifteen seconds of events: enough for windows to end, sessions to merge and the time evictor to evict.
test.each(workloads)('the loop for $name gives the panes and the total of the operators', (workload) => {
  const events = generate({ ...workload, keys: workload.keys / 5, events: 150_000 }).filter(({ id }) => id % 5 === 0);
  const tally = loop(workload, events);
  expect(tally.panes).toBeGreaterThan(200);
  expect(tally).toEqual(operators(workload, events));
});

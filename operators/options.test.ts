import { expect, it } from 'vitest';
import * as lib from './index.js';

const window = lib.tumbling(10);

it.each([
  ['trigger', lib.countTrigger(1), 'withTrigger'],
  ['evictor', lib.countEvictor(1), 'withEvictor'],
  ['aggregate', lib.countOf(), 'withAggregate'],
  ['distinctBy', String, 'withDistinct'],
  ['emptyWindows', { for: 10 }, 'withEmptyWindows'],
])('%s given as an option names its operator', (option, value, operator) => {
  const cure = (caller) => new RegExp(`^${caller}: ${option} is .+; pass it to ${operator}\\(\\), after ${caller}`);
  expect(() => lib.windowByEventTime({ window, timestamp: Number, [option]: value })).toThrow(
    cure('windowByEventTime'),
  );
  expect(() => lib.windowByProcessingTime({ window, [option]: value })).toThrow(cure('windowByProcessingTime'));
});

import { unusedArguments } from '../../../options/checks.js';
import type { Aggregate } from '../../../aggregates/aggregate.js';
import { type Duration, toMillis } from '../../../options/duration.js';
import { declaring } from '../../../options/traits.js';
import type { TimeWindow } from '../../../time/time-window.js';
import type { WindowAssigner, WindowTraits } from '../assigner.js';
import { type OffsetOptions, offsetWithin } from '../fixed/tumbling.js';
import { blockReader } from './block-reader.js';
import { slicedStore } from './sliced-store.js';
import { slidingGrid } from './sliding-grid.js';

/** Windows of one size, a new one every `slide`. They overlap if `slide` is shorter, and leave gaps if it is longer. */
export function sliding<T = unknown>(size: Duration, slide: Duration, options: OffsetOptions = {}): WindowAssigner<T> {
  const length = toMillis('sliding', 'size', size);
  const step = toMillis('sliding', 'slide', slide);
  const offset = offsetWithin('sliding', options, step);
  const grid = slidingGrid(length, step, offset);
  const canShare = (aggregate?: Aggregate<unknown, unknown>): boolean =>
    length > step && Boolean(aggregate?.commutative && aggregate.merge);
  const traits: WindowTraits = {
    grid,
    windowsPerElement: Math.ceil(length / step),
    sliceReader: (aggregate) =>
      aggregate && canShare(aggregate) ? blockReader(aggregate, step * Math.ceil(Math.sqrt(length / step))) : undefined,
    store({ aggregate, runner, eviction }) {
      // A trigger and an evictor each need to see every window take every element.
      return slicedStore(grid, canShare(aggregate) && runner.isDefault && !eviction);
    },
  };
  function assign(_element: T, timestamp: number): TimeWindow[] {
    const windows = [];
    for (let window = grid.firstEndingAfter(timestamp); window.start <= timestamp; window = grid.next(window)) {
      windows.push(window);
    }
    return windows;
  }
  return declaring(
    traits,
    { name: `sliding(${length}, ${step}, offset ${offset})`, assign },
    unusedArguments('sliding', arguments, 3),
  );
}

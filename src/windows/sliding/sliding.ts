import { type Duration, toMillis } from '../../options/duration.js';
import { slicedStore } from './sliced-store.js';
import { builtInAssigner, type Layout, type WindowAssigner } from '../../engine/assigner.js';
import { slidingGrid } from './sliding-grid.js';
import { type OffsetOptions, offsetWithin } from '../fixed/tumbling.js';

/** Windows of one size, a new one every `slide`. They overlap if `slide` is shorter, and leave gaps if it is longer. */
export function sliding<T = unknown>(size: Duration, slide: Duration, options: OffsetOptions = {}): WindowAssigner<T> {
  const length = toMillis('sliding', 'size', size);
  const step = toMillis('sliding', 'slide', slide);
  const offset = offsetWithin('sliding', options, step);
  const grid = slidingGrid(length, step, offset);
  const layout: Layout = {
    windowsPerElement: Math.ceil(length / step),
    store({ inspect }, { aggregate, runner, eviction }) {
      // A trigger, an evictor and an inspector each need to see every window take every element.
      const isOrderFree = Boolean(aggregate?.commutative && aggregate.merge);
      return slicedStore(
        grid,
        length > step && isOrderFree && (!runner || runner.isDefault === true) && !eviction && !inspect,
      );
    },
  };
  return builtInAssigner(`sliding(${length}, ${step}, offset ${offset})`, layout, (_element, timestamp) => {
    const windows = [];
    for (let window = grid.firstEndingAfter(timestamp); window.start <= timestamp; window = grid.next(window)) {
      windows.push(window);
    }
    return windows;
  });
}

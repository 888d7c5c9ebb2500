import { type Aggregate, cloneOf } from '../aggregates/aggregate.js';
import type { Contents } from '../engine/contents.js';

/** Folds each element in as it arrives, and keeps none. */
export function accumulated(aggregate: Aggregate<unknown, unknown>): Contents {
  const copy = cloneOf(aggregate);
  return {
    keepsElements: false,
    copy,
    add(_run, cell, element, timestamp) {
      cell.contents = aggregate.add(cell.count ? cell.contents : copy(aggregate.initial), element, timestamp);
      cell.count++;
    },
    read(_run, cell) {
      const value = aggregate.result ? aggregate.result(cell.contents) : cell.contents;
      // An object may be, or hold part of, the accumulator: the pane keeps that one and the window goes on with a copy.
      if (Object(value) === value) cell.contents = copy(cell.contents);
      return value;
    },
  };
}

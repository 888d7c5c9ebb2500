import { type Aggregate, cloneOf, detachOf, halvesOf, initialOf } from '../../aggregates/aggregate.js';
import type { Contents } from './contents.js';

/** Folds each element in as it arrives, and keeps none. */
export function accumulated(aggregate: Aggregate<unknown, unknown>): Contents {
  const copy = cloneOf(aggregate);
  const initial = initialOf(aggregate);
  const detach = detachOf(aggregate);
  const { select, fold } = halvesOf(aggregate);
  return {
    parts: [],
    keepsElements: false,
    select,
    add(_run, cell, { selected, timestamp }) {
      cell.contents = fold(cell.count ? cell.contents : copy(initial), selected, timestamp);
      cell.count++;
    },
    copy,
    read(_run, cell) {
      const value = aggregate.result ? aggregate.result(cell.contents) : cell.contents;
      cell.contents = detach(cell.contents, value);
      return value;
    },
    save: (_run, cell) => ({ accumulator: cell.contents }),
  };
}

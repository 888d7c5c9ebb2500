import { type Aggregate, cloneOf } from '../aggregates/aggregate.js';
import type { List } from '../collections/collections.js';
import type { TimestampedElement } from '../evictors/evictor.js';

import type { Run } from '../machine/run.js';
import type { Cell } from '../machine/state.js';
import type { Contents } from './contents.js';

export interface Entry extends TimestampedElement<unknown> {
  /** In sessions only, where a merge leaves the list out of order until it is read. */
  readonly arrival?: number;
}

/** The cell's elements, in arrival order. */
export function entriesOf({ config }: Run, cell: Cell): readonly Entry[] {
  const entries = config.collections.toArray(cell.contents as List<Entry>);
  return config.layout.merges ? [...entries].sort((a, b) => (a.arrival ?? 0) - (b.arrival ?? 0)) : entries;
}

/** Keeps the elements, and applies the aggregate, if there is one, at each firing. */
export function buffered(aggregate: Aggregate<unknown, unknown> | undefined): Contents {
  return {
    keepsElements: true,
    copy: (list) => list,
    add({ config, state }, cell, value, timestamp) {
      const entry: Entry = config.layout.merges ? { value, timestamp, arrival: state.arrivals } : { value, timestamp };
      cell.contents = config.collections.append(cell.contents as List<Entry>, entry);
      cell.count++;
      state.buffered++;
    },
    read(run, cell) {
      const entries = entriesOf(run, cell);
      if (!aggregate) return entries.map((entry) => entry.value);
      let accumulator = cloneOf(aggregate)(aggregate.initial);
      for (const entry of entries) accumulator = aggregate.add(accumulator, entry.value, entry.timestamp);
      return aggregate.result ? aggregate.result(accumulator) : accumulator;
    },
    release({ state }, cell) {
      state.buffered -= cell.count;
    },
  };
}

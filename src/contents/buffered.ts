import { type Aggregate, cloneOf } from '../aggregates/aggregate.js';
import type { List } from '../collections/collections.js';
import type { Run } from '../engine/run.js';
import type { Cell, State } from '../engine/state.js';
import type { Contents } from '../engine/contents.js';

/**
 * A cell's list is flat, with three slots for each element: the element, its packed timestamp, and a note. In
 * sessions the note is the arrival number; elsewhere it is free for `evicting.ts`. With no record for each element
 * the list takes a third of the memory, and a firing reads it in one sweep.
 */
export const SLOTS = 3;

/** An origin this near to 0 leaves the offset of every timestamp exact. */
const MAX_ORIGIN = 1e14;

/** A small integer where it can be, since any other number takes a box of its own. */
export function packTime({ origin }: State, timestamp: number): number {
  const offset = timestamp - origin;
  return (offset | 0) === offset ? offset | 0 : offset;
}

/** The cell's flat list, in arrival order. */
export function flatListOf({ config }: Run, cell: Cell): readonly unknown[] {
  const flat = config.collections.toArray(cell.contents as List<unknown>);
  return config.store.inArrivalOrder?.(flat) ?? flat;
}

/** Keeps the elements, and applies the aggregate, if there is one, at each firing. */
export function buffered(aggregate: Aggregate<unknown, unknown> | undefined): Contents {
  return {
    keepsElements: true,
    copy: (list) => list,
    add({ config, state }, cell, value, timestamp) {
      if (!state.buffered) state.origin = timestamp % MAX_ORIGIN;
      const note = config.layout.merges && state.arrivals;
      cell.contents = config.collections.append(
        cell.contents as List<unknown>,
        value,
        packTime(state, timestamp),
        note,
      );
      cell.count++;
      state.buffered++;
    },
    read(run, cell) {
      const flat = flatListOf(run, cell);
      if (!aggregate) return flat.filter((_, at) => at % SLOTS === 0);
      let accumulator = cloneOf(aggregate)(aggregate.initial);
      for (let at = 0; at < flat.length; at += SLOTS) {
        accumulator = aggregate.add(accumulator, flat[at], run.state.origin + (flat[at + 1] as number));
      }
      return aggregate.result ? aggregate.result(accumulator) : accumulator;
    },
    release({ state }, cell) {
      state.buffered -= cell.count;
    },
  };
}

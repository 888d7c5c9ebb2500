import { type Aggregate, cloneOf, initialOf, type ReadingTrait, readingsOf } from '../../aggregates/aggregate.js';
import type { Incoming } from '../../kernel/run.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Measure, Point, Total } from './measures.js';
import { type BlockTotals, totalIn, type Track } from './track.js';

// A reading aggregate folds nothing. Each key has a track for it instead, beside the key's cells. When a window is read,
// the track's result is put in the place of that aggregate's accumulator, so `combine` and `result` work as ever.

/** One of the aggregates that reach across the edges of windows. */
export interface Reading extends ReadingTrait {
  readonly measure: Measure;
  readonly resultOf: (total: Total) => number;
}

/** An aggregate that is or combines readings. A key has a track for each, in the same order. */
export interface Readings {
  readonly all: readonly Reading[];
  /**
   * A window's value, from the accumulator of its cell if it has one. It is `NOTHING` if the window has neither a cell
   * nor a share of any track.
   */
  readonly valueIn: (
    window: TimeWindow,
    cell: Accumulated | undefined,
    tracks: readonly Track[],
    until: number,
    blocks?: readonly BlockTotals[],
  ) => unknown;
}

export interface Accumulated {
  readonly accumulator: unknown;
}

export const NOTHING = {};

/** The incoming element's point, if it makes one. */
export function pointOf({ path, measure }: Reading, { timestamp, selected }: Incoming): Point | undefined {
  let value = selected;
  for (const slot of path) value = (value as unknown[])[slot];
  return measure.needsNext && Number.isNaN(value) ? undefined : { time: timestamp, value: value as number };
}

const replaced = (accumulator: unknown, path: readonly number[], result: number, depth = 0): unknown =>
  depth === path.length
    ? result
    : (accumulator as unknown[]).map((part, slot) =>
        slot === path[depth] ? replaced(part, path, result, depth + 1) : part,
      );

export function readingsIn(aggregate: Aggregate<unknown, unknown>): Readings {
  const all = readingsOf(aggregate) as readonly Reading[];
  const clone = cloneOf(aggregate);
  const initial = initialOf(aggregate);
  return {
    all,
    valueIn(window, cell, tracks, until, blocks) {
      const totals = all.map(({ measure }, at) => totalIn(tracks[at] as Track, measure, window, until, blocks?.[at]));
      if (!cell && totals.every(({ weight }) => !weight)) return NOTHING;
      const accumulator = all.reduce(
        (sofar, { path, resultOf }, at) => replaced(sofar, path, resultOf(totals[at] as Total)),
        clone(cell ? cell.accumulator : initial),
      );
      return aggregate.result ? aggregate.result(accumulator) : accumulator;
    },
  };
}

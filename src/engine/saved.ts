import type { TimeWindow } from '../time/time-window.js';
import { openCell } from './cell.js';
import type { Run } from './run.js';
import type { Cell } from './state.js';

// A cell's contents as snapshots hold them, for windows and for parts that keep cells of their own.

/** Either the elements or, if there are some but they were not kept, the accumulator. */
export interface SavedHolding {
  readonly elements?: readonly { readonly value: unknown; readonly timestamp: number; readonly arrival?: number }[];
  readonly accumulator?: unknown;
}

/** One key's contents over a span of time. */
export interface SavedContents extends TimeWindow, SavedHolding {
  readonly key: unknown;
  /** The number of its first element. */
  readonly arrival: number;
  readonly count: number;
  readonly ids?: readonly unknown[];
}

/** Thrown while restoring, by a part that cannot go on from what was saved. */
export function mismatch(what: string, saved: string, here: string): never {
  const message = `the snapshot's ${what} is ${saved}, but here it is ${here}; use the same`;
  throw Object.assign(new Error(message), { name: 'Mismatch' });
}

export function saveContents(run: Run, cell: Cell): SavedContents {
  const { key, window, arrival, count, ids } = cell;
  const { contents, collections } = run.config;
  const saved = { key, start: window.start, end: window.end, arrival, count };
  return Object.assign(saved, count ? contents.save(run, cell) : undefined, ids && { ids: collections.values(ids) });
}

/** A new cell, which the caller puts in its place. */
export function restoreContents(run: Run, saved: SavedContents): Cell {
  const { config, state } = run;
  const { contents } = config;
  const { key } = saved;
  const cell = openCell(run, key, { start: saved.start, end: saved.end }, saved.arrival);
  if ('accumulator' in saved) {
    if (contents.keepsElements) mismatch('aggregate', 'folded as it goes', 'run on kept elements');
    cell.contents = contents.copy(saved.accumulator);
    cell.count = saved.count;
  }
  const { arrivals } = state;
  for (const { value: element, timestamp, arrival = 0 } of saved.elements ?? []) {
    state.arrivals = arrival;
    const selected = contents.keepsElements ? undefined : contents.select(element);
    contents.add(run, cell, { ...run.incoming, element, timestamp, key, selected });
  }
  state.arrivals = arrivals;
  for (const id of saved.ids ?? []) config.distinct?.remember(run, cell, id);
  return cell;
}

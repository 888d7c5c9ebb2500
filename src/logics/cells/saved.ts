import { mismatch } from '../../kernel/part.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Cell, CellRun } from './cell.js';

// A cell's contents as snapshots hold them.

/** Either the elements or, if there are some but they were not kept, the accumulator. */
export interface SavedElements {
  readonly elements?: readonly { readonly value: unknown; readonly timestamp: number; readonly arrival?: number }[];
  readonly accumulator?: unknown;
}

/** One key's contents over a span of time. */
export interface SavedContents extends TimeWindow, SavedElements {
  readonly key: unknown;
  /** The number of its first element. */
  readonly arrival: number;
  readonly count: number;
  readonly ids?: readonly unknown[];
}

export function saveContents(run: CellRun, cell: Cell): SavedContents {
  const { key, window, arrival, count, ids } = cell;
  const { contents, collections } = run.config;
  const saved = { key, start: window.start, end: window.end, arrival, count };
  return Object.assign(
    saved,
    count ? contents.save(run, cell) : undefined,
    ids && { ids: collections.values(ids.table) },
  );
}

/** Fills a cell that has just been opened. */
export function restoreContents<C extends Cell>(run: CellRun, cell: C, saved: SavedContents): C {
  const { config, state } = run;
  const { contents } = config;
  const { key } = saved;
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

import { insertByStart, lastStartedBy } from '../../time/by-start.js';
import type { TimeWindow } from '../../time/time-window.js';
import { type CellRun, freeCell } from '../cells/cell.js';
import type { ViewCell } from '../cells/reader.js';

/** All that one key holds. It goes with its last cell. */
export interface Row {
  /** By start. A cell is a window or, where windows share, a slice. */
  readonly cells: ViewCell[];
  /** No cell that starts earlier has changed. */
  changedFrom: number;
  /** Its values in the last series, if it was in that. */
  values: unknown[] | undefined;
}

/** A window or slice, with the cell of each key. */
export interface Column {
  readonly window: TimeWindow;
  readonly cells: Map<unknown, ViewCell>;
}

/** Every cell, found by time for adding and forgetting, and by key for showing. */
export interface Cells {
  /** In order of arrival. */
  readonly rows: Map<unknown, Row>;
  /** By start. */
  readonly columns: Column[];
}

/** The column that holds `time`, where they do not overlap. */
export function columnAt({ columns }: Cells, time: number): Column | undefined {
  if (!columns.length) return undefined;
  // On a busy feed they lie end to end, so arithmetic finds most without a search, whose branches cost far more.
  const { start, end } = (columns[columns.length - 1] as Column).window;
  const guess = columns[
    Math.max(columns.length - 1 + Math.min(Math.floor((time - start) / (end - start)), 0), 0)
  ] as Column;
  if (guess.window.start <= time && time < guess.window.end) return guess;
  const column = lastStartedBy(columns, time);
  return column && time < column.window.end ? column : undefined;
}

export function columnOf({ columns }: Cells, window: TimeWindow): Column {
  const column = lastStartedBy(columns, window.start);
  return column?.window.start === window.start ? column : insertByStart(columns, { window, cells: new Map() });
}

export function addCell({ state }: CellRun, { rows }: Cells, column: Column, key: unknown, arrival: number): ViewCell {
  const cell = {
    key,
    window: column.window,
    arrival,
    contents: undefined,
    count: 0,
    ids: undefined,
    hasChanged: false,
  };
  state.open++;
  let row = rows.get(key);
  if (!row) rows.set(key, (row = { cells: [], changedFrom: Infinity, values: undefined }));
  column.cells.set(key, cell);
  return insertByStart(row.cells, cell);
}

/** Frees the cells that start before `time`, and gives the latest of their starts. */
export function forgetBefore(run: CellRun, { rows, columns }: Cells, time: number): number {
  let latest = -Infinity;
  for (let column; (column = columns[0]) && column.window.start < time; columns.shift()) {
    latest = column.window.start;
    for (const key of column.cells.keys()) {
      const { cells } = rows.get(key) as Row;
      freeCell(run, cells.shift() as ViewCell);
      if (!cells.length) rows.delete(key);
    }
  }
  return latest;
}

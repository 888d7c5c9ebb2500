import { countStartedBy, insertByStart, lastStartedBy } from '../../time/by-start.js';
import type { TimeWindow } from '../../time/time-window.js';
import { type CellRun, freeCell } from '../cells/cell.js';
import type { ViewCell } from '../cells/reader.js';

/** All that one key holds. It goes with its last cell. */
export interface Row {
  /** By start. A cell is a window or, where windows share, a slice. */
  readonly cells: ViewCell[];
  /** No cell that starts earlier has changed. */
  changedFrom: number;
  /** Its values for the view's `shown` windows, if it was among them. */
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
  /** So many of the first columns are forgotten, and wait for `sweep`. Their cells still lead their rows too. */
  forgotten: number;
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

/** Takes what is forgotten out of the lists. */
export function sweep(cells: Cells): void {
  const { rows, columns } = cells;
  const swept = columns.splice(0, cells.forgotten);
  cells.forgotten = 0;
  for (const column of swept) {
    for (const [key, cell] of column.cells) {
      const own = rows.get(key)?.cells;
      if (own?.[0] === cell) own.splice(0, countStartedBy(own, (swept.at(-1) as Column).window.start));
    }
  }
}

/** Frees the cells that start before `time`, and gives the latest of their starts. */
export function forgetBefore(run: CellRun, cells: Cells, time: number): number {
  const { rows, columns } = cells;
  let latest = -Infinity;
  for (let column; (column = columns[cells.forgotten]) && column.window.start < time; cells.forgotten++) {
    latest = column.window.start;
    for (const [key, cell] of column.cells) {
      freeCell(run, cell);
      if (rows.get(key)?.cells.at(-1) === cell) rows.delete(key);
    }
  }
  // Taking from the front of a long list moves all the rest, so it is done seldom.
  if (cells.forgotten * 32 >= columns.length) sweep(cells);
  return latest;
}

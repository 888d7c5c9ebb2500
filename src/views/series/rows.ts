import { freeCell } from '../../engine/cell.js';
import type { Run } from '../../engine/run.js';
import type { Cell } from '../../engine/state.js';
import type { TimeWindow } from '../../time/time-window.js';

/** All that one key holds. It goes with its last cell. */
export interface Row {
  readonly key: unknown;
  /** By start. A cell is a window or, where windows share, a slice. It is `unfired` until a series has shown it. */
  readonly cells: Cell[];
  /** No cell that starts earlier is `unfired`. */
  changedFrom: number;
  /** Its values in the last series, if it was in that. */
  values: unknown[] | undefined;
}

/** A window or slice, with the rows that have a cell for it. */
interface Column {
  readonly window: TimeWindow;
  readonly rows: Row[];
}

/** Every cell, found by key for adding and showing, and by time for forgetting. */
export interface Cells {
  /** In order of arrival. */
  readonly rows: Map<unknown, Row>;
  /** By start. */
  readonly columns: Column[];
}

type Spanning = Pick<Cell, 'window'>;

/** How many of the items start at or before `time`. It looks back in growing steps, since most times are recent. */
export function countStartedBy(items: readonly Spanning[], time: number): number {
  let low = 0;
  let high = items.length;
  for (let step = 1; low < high; step *= 2) {
    const probe = Math.max(high - step, (low + high) >>> 1);
    if ((items[probe] as Spanning).window.start <= time) low = probe + 1;
    else high = probe;
  }
  return low;
}

/** The last item to start at or before `time`, if it has not ended by then. */
export function findAt<S extends Spanning>(items: readonly S[], time: number): S | undefined {
  const count = countStartedBy(items, time);
  const item = count ? items[count - 1] : undefined;
  return item && time < item.window.end ? item : undefined;
}

export function findStartingAt<S extends Spanning>(items: readonly S[], start: number): S | undefined {
  const item = findAt(items, start);
  return item?.window.start === start ? item : undefined;
}

function insert<S extends Spanning>(items: S[], item: S): S {
  items.splice(countStartedBy(items, item.window.start), 0, item);
  return item;
}

export function rowOf({ rows }: Cells, key: unknown): Row {
  let row = rows.get(key);
  if (!row) rows.set(key, (row = { key, cells: [], changedFrom: Infinity, values: undefined }));
  return row;
}

export function addCell({ columns }: Cells, row: Row, cell: Cell): Cell {
  const { window } = cell;
  const column = findStartingAt(columns, window.start) ?? insert(columns, { window, rows: [] });
  column.rows.push(row);
  return insert(row.cells, cell);
}

/** Frees the cells that start before `time`, and gives the latest of their starts. */
export function forgetBefore(run: Run, { rows, columns }: Cells, time: number): number {
  const forgotten = columns.splice(0, countStartedBy(columns, time - 1));
  for (const row of forgotten.flatMap((column) => column.rows)) {
    for (const cell of row.cells.splice(0, countStartedBy(row.cells, time - 1))) freeCell(run, cell);
    if (!row.cells.length) rows.delete(row.key);
  }
  return forgotten.at(-1)?.window.start ?? -Infinity;
}

import { countStartedBy, lastStartedBy } from '../../time/by-start.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import type { CellRun } from '../cells/cell.js';
import type { Budget, Reader, ViewCell } from '../cells/reader.js';
import { CALLER, type SeriesSettings } from './settings.js';
import type { Row } from './rows.js';
import type { Frame } from './view-time.js';

/** The windows of a series, and how they lie to those of the one before. */
interface Axis {
  readonly windows: readonly TimeWindow[];
  /** How many of the earlier windows have scrolled out. The rest of them come first. */
  readonly gone: number;
}

/** Stands for an empty window until a `fill` function is asked. */
export const BLANK = {};

/** Stands for a value that is yet to be read. */
const STALE = {};

const MAX_VALUES = 2e7;

/** Windows are frozen because one series after another shares them. */
export function scrolled({ grid }: SeriesSettings, shown: readonly TimeWindow[], { first, last }: Frame): Axis {
  // After a jump, or a step back, the series starts afresh.
  const index = shown.findIndex(({ start }) => start === first.start);
  const gone = index < 0 || (shown.at(-1) as TimeWindow).end > last.end ? shown.length : index;
  const windows = shown.slice(gone);
  for (let window = windows.at(-1); window?.end !== last.end;) {
    windows.push((window = Object.freeze(copyWindow(window ? grid.next(window) : first))));
  }
  return { windows, gone };
}

/** Lines the row's values up with the windows, and marks those that are new to it or have changed. */
function markStale(reader: Reader, row: Row, { windows, gone }: Axis): void {
  const { cells } = row;
  const values = (row.values ??= []);
  // The usual step is one window, which `shift` takes without moving the rest.
  if (gone === 1) values.shift();
  else if (gone) values.splice(0, gone);
  const firstChanged = countStartedBy(cells, row.changedFrom - 1);
  reader.notice?.(cells, firstChanged);
  row.changedFrom = Infinity;
  let index = values.length - 1;
  for (let at = cells.length - 1; at >= firstChanged; at--) {
    const cell = cells[at] as ViewCell;
    if (!cell.hasChanged) continue;
    cell.hasChanged = false;
    for (let window; index >= 0 && (window = windows[index] as TimeWindow).end >= cell.window.end; index--) {
      if (window.start <= cell.window.start) values[index] = STALE;
    }
  }
  while (values.length < windows.length) values.push(STALE);
}

export function filled(values: readonly unknown[], fill: (previous: unknown) => unknown): unknown[] {
  let previous: unknown;
  return values.map((value) => (previous = value === BLANK ? fill(previous) : value));
}

export function checkSize({ config }: CellRun, rows: number, windows: number): void {
  if (rows * windows <= Math.max(MAX_VALUES, config.limits.openWindows)) return;
  const cure = 'use fewer keys or a shorter last, or raise limits.openWindows to their product';
  throw new RangeError(`${CALLER}: ${rows} rows of ${windows} windows are too many for a series; ${cure}.`);
}

/** The keys that the series has a row for, in order. It marks what must be read for them. */
export function keysInView(
  run: CellRun,
  { keys }: SeriesSettings,
  reader: Reader,
  rows: ReadonlyMap<unknown, Row>,
  axis: Axis,
): unknown[] {
  const { windows } = axis;
  const { start } = windows[0] as TimeWindow;
  const { end } = windows.at(-1) as TimeWindow;
  const inView = new Set(keys);
  const marked: Row[] = [];
  rows.forEach((row, key) => {
    if ((lastStartedBy(row.cells, end - 1)?.window.start ?? -Infinity) >= start) {
      inView.add(key);
      marked.push(row);
    }
    // A row out of view forgets its values, which would no longer line up.
    else row.values = undefined;
  });
  checkSize(run, inView.size, windows.length);
  for (const row of marked) markStale(reader, row, axis);
  return [...inView];
}

const blankOf = ({ fill }: SeriesSettings): unknown => (typeof fill === 'function' ? BLANK : fill);

/**
 * Reads the stale values, row by row. If the budget runs out, it gives the number of values that it got through.
 * The first `done`, which an earlier step got through, are kept up to date for nothing, so a busy feed cannot starve it.
 */
export function readStale(
  run: CellRun,
  settings: SeriesSettings,
  reader: Reader,
  rows: readonly (Row | undefined)[],
  windows: readonly TimeWindow[],
  done: number,
  allowance: number,
): number | undefined {
  const blank = blankOf(settings);
  const budget: Budget = { left: allowance };
  for (const [number, row] of rows.entries()) {
    if (!row?.values) continue;
    const { cells, values } = row;
    for (let index = values.indexOf(STALE); index >= 0; index = values.indexOf(STALE, index + 1)) {
      const position = number * windows.length + index;
      if (position <= done) budget.left = allowance;
      if (budget.left-- <= 0) return position;
      values[index] = reader.read(run, cells, windows[index] as TimeWindow, blank, budget);
    }
  }
  return undefined;
}

/** Each row gets an array of its own, so that nothing a reader does to it can reach a later series. */
export function drawRow(settings: SeriesSettings, row: Row | undefined, windows: readonly TimeWindow[]): unknown[] {
  const { fill } = settings;
  const values = row?.values ?? windows.map(() => blankOf(settings));
  return typeof fill === 'function' ? filled(values, fill as (previous: unknown) => unknown) : values.slice();
}

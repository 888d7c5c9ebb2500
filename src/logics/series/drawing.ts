import { countStartedBy } from '../../time/by-start.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import type { CellRun } from '../cells/cell.js';
import type { Reader, ViewCell } from '../cells/reader.js';
import { CALLER, type SeriesSettings } from './settings.js';
import type { Row } from './rows.js';
import type { Series } from './series.js';
import type { Frame } from './view-time.js';

/** The windows of a series, and how they lie to those of the one before. */
interface Axis {
  readonly windows: readonly TimeWindow[];
  /** How many of the earlier windows have scrolled out. The rest of them come first. */
  readonly gone: number;
}

/** Stands for an empty window until a `fill` function is asked. */
export const BLANK = {};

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

/** Brings the row's values up to date, reading only the windows that are new to it or have changed. */
function refresh(run: CellRun, reader: Reader, row: Row, { windows, gone }: Axis, blank: unknown): unknown[] {
  const { cells } = row;
  const values = row.values as unknown[];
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
      if (window.start <= cell.window.start) values[index] = reader.read(run, cells, window, blank);
    }
  }
  while (values.length < windows.length)
    values.push(reader.read(run, cells, windows[values.length] as TimeWindow, blank));
  return values;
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

/** Each row gets an array of its own, so that nothing a reader does to it can reach a later series. */
export function drawRows(
  run: CellRun,
  { keys, fill }: SeriesSettings,
  reader: Reader,
  rows: ReadonlyMap<unknown, Row>,
  axis: Axis,
): Series<unknown, unknown>['rows'] {
  const fillAfter = typeof fill === 'function' ? (fill as (previous: unknown) => unknown) : undefined;
  const blank = fillAfter ? BLANK : fill;
  const { windows } = axis;
  const { start } = windows[0] as TimeWindow;
  const shownKeys = [...keys];
  rows.forEach((row, key) => {
    // A row out of view forgets its values, which would no longer line up.
    if ((row.cells.at(-1) as ViewCell).window.start < start) row.values = undefined;
    else {
      row.values ??= [];
      if (!keys.has(key)) shownKeys.push(key);
    }
  });
  checkSize(run, shownKeys.length, windows.length);
  return shownKeys.map((key) => {
    const row = rows.get(key);
    const values = row?.values ? refresh(run, reader, row, axis, blank) : windows.map(() => blank);
    return { key, values: fillAfter ? filled(values, fillAfter) : values.slice() };
  });
}

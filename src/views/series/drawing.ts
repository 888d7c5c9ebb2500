import type { Run } from '../../engine/run.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import { bisect } from '../bisect.js';
import { CALLER, type Layout } from './layout.js';
import type { Reader } from './readers.js';
import { countStartedBy, type Row } from './rows.js';
import type { Series } from './series.js';
import type { Frame } from './timeline.js';

/** The windows of a series, and how they lie to those of the one before. */
interface Axis {
  readonly windows: readonly TimeWindow[];
  /** How many of the earlier windows have scrolled out. The rest of them come first. */
  readonly gone: number;
}

/** Stands for an empty window until a `fill` function is asked. */
const BLANK = {};

const MAX_VALUES = 2e7;

/** Windows are frozen because one series after another shares them. */
export function scrolled({ grid }: Layout, shown: readonly TimeWindow[], { first, last }: Frame): Axis {
  const index = bisect(shown, ({ start }) => start < first.start);
  const overlaps = shown[index]?.start === first.start;
  const windows = overlaps ? shown.slice(index).filter(({ end }) => end <= last.end) : [];
  for (let window = windows.at(-1); window?.end !== last.end;) {
    windows.push((window = Object.freeze(copyWindow(window ? grid.next(window) : first))));
  }
  return { windows, gone: overlaps ? index : shown.length };
}

/** Brings the row's values up to date, reading only the windows that are new to it or have changed. */
function refresh(run: Run, reader: Reader, row: Row, { windows, gone }: Axis, blank: unknown): void {
  const { cells } = row;
  const values = (row.values ??= []);
  const changed = cells.slice(countStartedBy(cells, row.changedFrom - 1)).filter((cell) => cell.unfired);
  const read = (index: number): unknown => reader.read(run, cells, windows[index] as TimeWindow, blank);
  for (const cell of changed) {
    reader.notice?.(cells, cell);
    cell.unfired = 0;
  }
  row.changedFrom = Infinity;
  values.splice(0, gone);
  values.splice(windows.length);
  let index = 0;
  for (const { window } of changed) {
    // The windows that hold a cell are those that start no later and end no sooner.
    index = Math.max(
      index,
      bisect(windows, ({ end }) => end < window.end),
    );
    for (; index < values.length && (windows[index] as TimeWindow).start <= window.start; index++) {
      values[index] = read(index);
    }
  }
  while (values.length < windows.length) values.push(read(values.length));
}

function filled(values: readonly unknown[], fill: (previous: unknown) => unknown): unknown[] {
  let previous: unknown;
  return values.map((value) => (previous = value === BLANK ? fill(previous) : value));
}

function checkSize({ config }: Run, rows: number, windows: number): void {
  if (rows * windows <= Math.max(MAX_VALUES, config.limits.openWindows)) return;
  const cure = 'use fewer keys or a shorter last, or raise limits.openWindows to their product';
  throw new RangeError(`${CALLER}: ${rows} rows of ${windows} windows are too many for a series; ${cure}.`);
}

/** The rows that have an element in view. The others forget their values, which would no longer line up. */
export function rowsInView(rows: Iterable<Row>, { first }: Frame): Map<unknown, Row> {
  const inView = new Map<unknown, Row>();
  for (const row of rows) {
    if (countStartedBy(row.cells, first.start - 1) < row.cells.length) inView.set(row.key, row);
    else row.values = undefined;
  }
  return inView;
}

/** Each row gets an array of its own, so that nothing a reader does to it can reach a later series. */
export function drawRows(
  run: Run,
  { keys, fill }: Layout,
  reader: Reader,
  inView: ReadonlyMap<unknown, Row>,
  axis: Axis,
): Series<unknown, unknown>['rows'] {
  const fillAfter = typeof fill === 'function' ? (fill as (previous: unknown) => unknown) : undefined;
  const blank = fillAfter ? BLANK : fill;
  const shownKeys = [...new Set([...keys, ...inView.keys()])];
  checkSize(run, shownKeys.length, axis.windows.length);
  return shownKeys.map((key) => {
    const row = inView.get(key);
    if (row) refresh(run, reader, row, axis, blank);
    const values = row?.values ?? axis.windows.map(() => blank);
    return { key, values: fillAfter ? filled(values, fillAfter) : values.slice() };
  });
}

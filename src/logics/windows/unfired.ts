import { type Unfired, unfiredReport } from '../../kernel/output.js';
import { byWindow } from '../../time/time-window.js';
import type { WindowRun } from './run.js';
import { overviewOf, type WindowCell } from './state.js';

// Finding the cells that hold unfired elements. After a flush, a note is kept of those that get one, so that the next
// flush costs in proportion to what it fires. A stream that is never flushed keeps no notes.

export const byWindowAndArrival = (a: WindowCell, b: WindowCell): number => byWindow(a, b) || a.arrival - b.arrival;

const unfiredAmong = (cells: readonly (WindowCell | undefined)[]): WindowCell[] =>
  cells.filter((cell): cell is WindowCell => Boolean(cell?.unfired)).sort(byWindowAndArrival);

export const unfiredIn = (cells: readonly WindowCell[]): Unfired<unknown>[] =>
  unfiredAmong(cells).map((cell) => unfiredReport(cell, cell.unfired));

export function addUnfired(run: WindowRun, cell: WindowCell, count: number): void {
  if (cell.unfired === 0) noteTouched(run, cell);
  cell.unfired += count;
}

function noteTouched(run: WindowRun, { key, window }: WindowCell): void {
  const overview = overviewOf(run);
  const { touched } = overview;
  if (touched === undefined) return;
  const addresses = run.config.collections.append(touched.addresses, key, window.start, window.end);
  overview.touched = touched.count < run.state.open / 2 ? { addresses, count: touched.count + 1 } : undefined;
}

/** The cells that a flush is to fire, in order. One may be listed twice. */
export function takeUnfired(run: WindowRun): WindowCell[] {
  const { config } = run;
  const { touched } = overviewOf(run);
  overviewOf(run).touched = { addresses: undefined, count: 0 };
  if (!touched) return unfiredAmong(config.store.cells(run));
  const flat = config.collections.toArray(touched.addresses);
  const cells = [];
  for (let at = 0; at < flat.length; at += 3) {
    const window = { start: flat[at + 1] as number, end: flat[at + 2] as number };
    cells.push(config.store.cellAt(run, { key: flat[at], window }));
  }
  return unfiredAmong(cells);
}

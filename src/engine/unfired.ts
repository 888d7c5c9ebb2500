import { byWindow } from '../time/time-window.js';
import { unfiredReport } from './output.js';
import type { UnfiredWindow } from './pane.js';
import type { Run } from './run.js';
import type { Cell, State } from './state.js';

// Finding the cells that hold unfired elements. After a flush, a note is kept of those that get one, so that the next
// flush costs in proportion to what it fires. A stream that is never flushed keeps no notes.

export const byWindowAndArrival = (a: Cell, b: Cell): number => byWindow(a, b) || a.arrival - b.arrival;

const unfiredAmong = (cells: readonly (Cell | undefined)[]): Cell[] =>
  cells.filter((cell): cell is Cell => Boolean(cell?.unfired)).sort(byWindowAndArrival);

export const unfiredIn = (cells: readonly Cell[]): UnfiredWindow<unknown>[] =>
  unfiredAmong(cells).map((cell) => unfiredReport(cell, cell.unfired));

export function addUnfired(run: Run, cell: Cell, count: number): void {
  if (run.state.touched !== undefined && !cell.unfired) noteTouched(run, run.state.touched, cell);
  cell.unfired += count;
}

function noteTouched({ config, state }: Run, touched: NonNullable<State['touched']>, { key, window }: Cell): void {
  const addresses = config.collections.append(touched.addresses, key, window.start, window.end);
  state.touched = touched.count < state.openWindows / 2 ? { addresses, count: touched.count + 1 } : undefined;
}

/** The cells that a flush is to fire, in order. One may be listed twice. */
export function takeUnfired(run: Run): Cell[] {
  const { config, state } = run;
  const { touched } = state;
  state.touched = { addresses: undefined, count: 0 };
  if (!touched) return unfiredAmong(config.store.cells(run));
  const flat = config.collections.toArray(touched.addresses);
  const cells = [];
  for (let at = 0; at < flat.length; at += 3) {
    const window = { start: flat[at + 1] as number, end: flat[at + 2] as number };
    cells.push(config.store.cellAt(run, { key: flat[at], window }));
  }
  return unfiredAmong(cells);
}

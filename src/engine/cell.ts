import type { TimeWindow } from '../time/time-window.js';
import type { Incoming, Run } from './run.js';
import type { Cell, Writable } from './state.js';
import { addUnfired } from './unfired.js';

/** Bounds the spares by what is open, so that a burst of keys leaves nothing behind. */
const SPARES_PER_OPEN_WINDOW = 4;

export function openCell({ config, state, spares }: Run, key: unknown, window: TimeWindow, arrival: number): Cell {
  state.openWindows++;
  const cell: Writable<Cell> = spares?.pop() ?? {
    edition: state.edition,
    key,
    window,
    arrival,
    contents: undefined,
    count: 0,
    unfired: 0,
    triggerState: undefined,
    timers: undefined,
    history: undefined,
    ids: undefined,
    mark: 0,
  };
  cell.key = key;
  cell.window = window;
  cell.arrival = arrival;
  cell.triggerState = config.runner.initial;
  return cell;
}

/**
 * Keeps freed cells for `openCell` to use again. A cell lives long enough to reach the old heap, where a new one costs
 * fresh memory; with many keys that is more than all the rest of its work.
 */
export function keepAsSpares(run: Run, cells: readonly Cell[]): void {
  const { edition, openWindows } = run.state;
  const spares = (run.spares ??= []);
  for (const cell of cells) {
    if (cell.edition !== edition) continue;
    cell.contents = cell.triggerState = cell.history = cell.ids = undefined;
    cell.count = cell.unfired = 0;
    spares.push(cell);
  }
  const most = SPARES_PER_OPEN_WINDOW * openWindows;
  if (spares.length > most) spares.length = most;
}

/** A copy that this run may change. The caller puts it where the original was. */
export function copyCell({ config, state }: Run, cell: Cell, window = cell.window): Cell {
  const { history } = cell;
  return {
    edition: state.edition,
    key: cell.key,
    window,
    arrival: cell.arrival,
    contents: cell.count ? config.contents.copy(cell.contents) : undefined,
    count: cell.count,
    unfired: cell.unfired,
    triggerState: cell.triggerState,
    timers: cell.timers,
    history: history && { ...history },
    ids: cell.ids,
    mark: cell.mark,
  };
}

export function addElement(run: Run, cell: Cell, incoming: Incoming): void {
  run.isWhole = false;
  run.config.contents.add(run, cell, incoming);
  addUnfired(run, cell, 1);
  run.config.distinct?.remember(run, cell, incoming.id);
  incoming.isOwed = false;
}

export function emptyCell({ config, state }: Run, cell: Cell): void {
  if (config.contents.keepsElements) state.buffered -= cell.count;
  cell.contents = undefined;
  cell.count = cell.unfired = 0;
}

/** The store has let go of the cell. */
export function freeCell(run: Run, cell: Cell): void {
  if (run.config.contents.keepsElements) run.state.buffered -= cell.count;
  run.config.distinct?.forget(run, cell);
  run.state.openWindows--;
}

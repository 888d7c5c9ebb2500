import type { TimeWindow } from '../time/time-window.js';
import type { Incoming, Run } from './run.js';
import type { Cell } from './state.js';
import { addUnfired } from './unfired.js';

export function openCell({ config, state }: Run, key: unknown, window: TimeWindow, arrival: number): Cell {
  state.openWindows++;
  return {
    edition: state.edition,
    key,
    window,
    arrival,
    contents: undefined,
    count: 0,
    unfired: 0,
    triggerState: config.runner.initial,
    timers: undefined,
    history: undefined,
    ids: undefined,
    mark: 0,
  };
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

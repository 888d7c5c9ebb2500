import type { TimeWindow } from '../windows/time-window.js';
import { tell } from './inspection.js';

import { closesAt, type Run } from './run.js';
import type { Cell, Writable } from './state.js';

export function openCell(run: Run, key: unknown, window: TimeWindow, arrival: number): Cell {
  const { config, state } = run;
  state.openWindows++;
  const cell: Writable<Cell> = run.spareCells?.pop() ?? {
    edition: state.edition,
    key,
    window,
    arrival,
    contents: undefined,
    count: 0,
    unfired: 0,
    triggerState: null,
    timers: undefined,
    history: undefined,
    deadline: 0,
  };
  // The rest of a spare cell is empty already.
  cell.key = key;
  cell.window = window;
  cell.arrival = arrival;
  cell.count = cell.unfired = 0;
  cell.triggerState = config.runner.initial;
  cell.history = undefined;
  if (config.inspect) tell(run, cell, { type: 'timerSet', domain: config.timeDomain, time: closesAt(run, window) });
  return cell;
}

/** A copy that this run may change. The caller puts it where the original was. */
export function copyCell({ config, state }: Run, cell: Cell): Cell {
  const { history } = cell;
  return {
    edition: state.edition,
    key: cell.key,
    window: cell.window,
    arrival: cell.arrival,
    contents: cell.count ? config.contents.copy(cell.contents) : undefined,
    count: cell.count,
    unfired: cell.unfired,
    triggerState: cell.triggerState,
    timers: cell.timers,
    history: history && {
      panes: history.panes,
      lastPane: history.lastPane,
      pastEnd: history.pastEnd,
      shownAs: history.shownAs,
    },
    deadline: cell.deadline,
  };
}

export function addElement(run: Run, cell: Cell, element: unknown, timestamp: number): void {
  run.config.contents.add(run, cell, element, timestamp);
  cell.unfired++;
}

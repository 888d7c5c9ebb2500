import type { TimeWindow } from '../windows/time-window.js';
import { tell } from './inspection.js';

import { closesAt, type Run } from './run.js';
import type { Cell } from './state.js';

export function openCell(run: Run, key: unknown, window: TimeWindow, arrival: number): Cell {
  const { config, state } = run;
  state.openWindows++;
  const cell: Cell = {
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
    deadline: 0,
  };
  if (config.inspect) tell(run, cell, { type: 'timerSet', domain: config.timeDomain, time: closesAt(run, window) });
  return cell;
}

/** A copy that this run may change. The caller puts it where the original was. */
export function copyCell({ config, state }: Run, cell: Cell): Cell {
  return { ...cell, edition: state.edition, contents: cell.count ? config.contents.copy(cell.contents) : undefined };
}

export function addElement(run: Run, cell: Cell, element: unknown, timestamp: number): void {
  run.config.contents.add(run, cell, element, timestamp);
  cell.unfired++;
}

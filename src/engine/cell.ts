import type { TimeWindow } from '../time/time-window.js';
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

export function addElement(run: Run, cell: Cell, element: unknown, timestamp: number): void {
  run.config.contents.add(run, cell, element, timestamp);
  cell.unfired++;
}

import { cancelAlarm, setAlarm } from '../../engine/alarms.js';
import { addElement } from '../../engine/cell.js';
import { reachDeadline, receive } from '../../engine/lifecycle.js';
import { checkLimit } from '../../engine/limits.js';
import { closesAt, endsAt, hasClosed, nextDeadline, type Run } from '../../engine/run.js';
import { keepAsSpares } from '../../engine/spares.js';
import type { Alarm, Cell, Group } from '../../engine/state.js';
import { refuse } from '../../options/checks.js';
import { isList } from '../../options/show.js';
import { isWindow, type TimeWindow } from '../../time/time-window.js';
import {
  byWindow,
  cellIn,
  cellsOn,
  covering,
  findGroup,
  newestAt,
  noteNewest,
  ownGroup,
  putCell,
  removeGroup,
} from './groups.js';
import type { Store } from '../../engine/store.js';

const deadlineAt = ({ config }: Run, window: TimeWindow, time: number): Alarm => ({
  domain: config.timeDomain,
  time,
  window,
  key: undefined,
  arrival: -1,
  isDeadline: true,
});

/** The run's own group for `window`, opened with its deadline if need be. */
export function groupOf(run: Run, window: TimeWindow, deadline = nextDeadline(run, window)): Group {
  const found = findGroup(run, 'windows', window);
  // An assigner's window may carry more fields, or be reused by it.
  const group = ownGroup(run, 'windows', { start: window.start, end: window.end }, found);
  if (!found) setAlarm(run, deadlineAt(run, group.window, deadline));
  return group;
}

export function enter(run: Run, group: Group, element: unknown, timestamp: number, key: unknown): void {
  const cell = cellIn(run, group, key);
  if (receive(run, cell, element, timestamp)) remove(run, cell);
}

function remove(run: Run, { key, window }: Cell): void {
  const group = groupOf(run, window);
  group.cells = run.config.collections.delete(group.cells, key);
  if (group.cells) return;
  removeGroup(run, 'windows', group);
  for (const time of [endsAt(run, window), closesAt(run, window)]) cancelAlarm(run, deadlineAt(run, window, time));
}

function assignAndEnter(run: Run, element: unknown, timestamp: number, key: unknown): boolean {
  const { config } = run;
  const windows = config.window.assign(element, timestamp);
  if (!isList(windows) || !windows.every(isWindow)) {
    refuse(config.caller, 'the result of assign', windows, 'return an array of { start, end } in ms, start below end');
  }
  checkLimit(config, 'windowsPerElement', windows.length);
  let isTaken = false;
  for (const window of windows) {
    if (hasClosed(run, window)) continue;
    enter(run, groupOf(run, window), element, timestamp, key);
    isTaken = true;
  }
  return isTaken;
}

/** Where windows tile the timeline, an open one that covers the timestamp saves asking the assigner. */
function openTileAt(run: Run, timestamp: number): Group | undefined {
  const found = covering(run.state.windows, timestamp);
  return found && noteNewest(run, ownGroup(run, 'windows', found.window, found));
}

/** The store of windows that are the same for every key: all but sessions. */
export const groupedStore: Store = {
  alarmOrder: (a, b) => a.time - b.time || byWindow(a, b) || a.arrival - b.arrival,

  place(run, element, timestamp, key) {
    const group = newestAt(run, timestamp) ?? (run.config.layout.tiles ? openTileAt(run, timestamp) : undefined);
    if (!group) return assignAndEnter(run, element, timestamp, key);
    // Ahead of the clock the window cannot have ended, so the default trigger has nothing to say.
    if (run.config.isUnwatched && timestamp > run.clock.time)
      addElement(run, cellIn(run, group, key), element, timestamp);
    else enter(run, group, element, timestamp, key);
    return true;
  },

  onDeadline(run, { window, time }) {
    const { collections, store } = run.config;
    const group = groupOf(run, window);
    const closing = closesAt(run, window);
    if (time < closing) setAlarm(run, deadlineAt(run, window, closing));
    const cells = collections.values(group.cells);
    for (const held of cells) {
      const cell = held.edition === group.edition ? held : cellIn(run, group, held.key);
      if (reachDeadline(run, cell, time) && time < closing) store.remove(run, cell);
    }
    if (time < closing) return;
    removeGroup(run, 'windows', group);
    keepAsSpares(run, cells);
  },

  cellOf: (run, { key, window }) => cellIn(run, groupOf(run, window), key),
  add: (run, cell) => void putCell(run, groupOf(run, cell.window), cell),
  remove,
  cells: (run) => cellsOn(run, 'windows'),
};

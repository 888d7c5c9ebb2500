import { covering } from '../../../collections/spans.js';
import { cancelAlarm, setAlarm } from '../../../kernel/alarms.js';
import { checkLimit } from '../../../kernel/limits.js';
import type { Part } from '../../../kernel/part.js';
import type { Incoming } from '../../../kernel/run.js';
import { refuse } from '../../../options/checks.js';
import { isList } from '../../../options/show.js';
import { byWindow, isWindow, type TimeWindow } from '../../../time/time-window.js';
import { keepAsSpares } from '../cell.js';
import { closingOf, hasClosed, isAheadOfClock, nextDeadline } from '../deadlines.js';
import { tellOpened } from '../inspection.js';
import { reachDeadline, receive } from '../lifecycle.js';
import type { WindowRun } from '../run.js';
import { type Deadline, SHARED, type WindowAlarm, type WindowCell } from '../state.js';
import type { Store } from '../store.js';
import { unfiredIn } from '../unfired.js';
import {
  cellsOn,
  findCell,
  findGroup,
  type Group,
  newCell,
  ownGroup,
  putCell,
  removeGroup,
  type GroupSet,
} from './groups.js';
import { groupsAt, noteGroups } from './shortcuts.js';

const windows: Part<GroupSet> = {
  name: 'windows',
  empty: () => ({ groups: undefined }),
  copy: ({ groups }) => ({ groups }),
};

export const windowsOf = ({ state }: WindowRun): GroupSet => state.parts.windows as GroupSet;

const byArrival = (a: WindowCell, b: WindowCell): number => a.arrival - b.arrival;

function setDeadline(run: WindowRun, group: Group, { time, due }: Deadline): void {
  group.deadline = { domain: run.config.timeDomain, time, due, key: undefined, window: group.window, arrival: SHARED };
  setAlarm(run, group.deadline);
}

/** The run's own group for `window`, opened with its deadline if need be. */
export function groupOf(run: WindowRun, window: TimeWindow, deadlineOf = nextDeadline): Group {
  const group = ownGroup(run, windowsOf(run), window);
  if (!group.deadline) setDeadline(run, group, deadlineOf(run, window));
  return group;
}

function open(run: WindowRun, group: Group, key: unknown): WindowCell {
  const cell = newCell(run, group, key);
  if (run.config.inspect) tellOpened(run, cell);
  return cell;
}

export function enter(run: WindowRun, group: Group, incoming: Incoming): void {
  const cell = findCell(run, group, incoming.key) ?? open(run, group, incoming.key);
  if (receive(run, cell, incoming)) remove(run, cell);
}

function remove(run: WindowRun, { key, window }: WindowCell): void {
  const group = groupOf(run, window);
  group.cells = run.config.collections.delete(group.cells, key);
  if (group.cells) return;
  removeGroup(run, windowsOf(run), group);
  cancelAlarm(run, group.deadline as WindowAlarm);
}

function assign(run: WindowRun, { element, timestamp }: Incoming): readonly TimeWindow[] {
  const { config } = run;
  const assigned = config.window.assign(element, timestamp);
  if (!isList(assigned) || !assigned.every(isWindow)) {
    refuse(config.caller, 'the result of assign', assigned, 'return an array of { start, end } in ms, start below end');
  }
  checkLimit(config, 'windowsPerElement', assigned.length);
  return assigned;
}

function groupsFor(run: WindowRun, incoming: Incoming): readonly Group[] {
  const set = windowsOf(run);
  // An open tile saves asking the assigner, which for a calendar is slow.
  const tile = run.config.windowTraits.tiles && covering(set.groups, incoming.timestamp);
  if (tile) return hasClosed(run, tile.window) ? [] : [ownGroup(run, set, tile.window, tile)];
  const groups: Group[] = [];
  for (const window of assign(run, incoming)) if (!hasClosed(run, window)) groups.push(groupOf(run, window));
  return groups;
}

function openGroups(run: WindowRun, incoming: Incoming): readonly Group[] {
  const { tiles, grid } = run.config.windowTraits;
  const groups = groupsFor(run, incoming);
  if (!isAheadOfClock(run, incoming.timestamp)) return groups;
  const slice = tiles ? groups[0]?.window : grid?.sliceAt(incoming.timestamp);
  return slice ? noteGroups(run, slice, groups) : groups;
}

/** The store of windows that are the same for every key. */
export const fixedStore: Store = {
  parts: [windows],
  alarmOrder: (a, b) => a.time - b.time || byWindow(a, b) || a.arrival - b.arrival,

  place(run, incoming) {
    const groups = groupsAt(run, incoming) ?? openGroups(run, incoming);
    // A plain loop, since one with `of` is too much code for the path of an element to be inlined.
    for (let at = 0; at < groups.length; at++) enter(run, groups[at] as Group, incoming);
    return groups.length > 0;
  },

  onAlarm(run, alarm) {
    const group = groupOf(run, alarm.window);
    const staysOpen = alarm.due === 'end';
    if (staysOpen) setDeadline(run, group, closingOf(run, group.window));
    const cells = run.config.collections.values(group.cells, byArrival);
    for (const held of cells) {
      const cell = held.edition === group.edition ? held : (findCell(run, group, held.key) as WindowCell);
      if (reachDeadline(run, cell, alarm as Deadline) && staysOpen) remove(run, cell);
    }
    if (staysOpen) return;
    removeGroup(run, windowsOf(run), group);
    keepAsSpares(run, cells);
  },

  cellAt: (run, { key, window }) => findGroup(windowsOf(run), window) && findCell(run, groupOf(run, window), key),
  add: (run, cell) => void putCell(run, groupOf(run, cell.window), cell),
  remove,
  cells: (run) => cellsOn(run, windowsOf(run)),
  unfired: (run) => unfiredIn(cellsOn(run, windowsOf(run))),
};

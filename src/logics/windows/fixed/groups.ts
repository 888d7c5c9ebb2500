import type { Table } from '../../../collections/collections.js';
import { find, insert, items, remove, type Tree } from '../../../collections/tree.js';
import { byWindow, copyWindow, type TimeWindow } from '../../../time/time-window.js';
import { copyCell, openCell } from '../cell.js';
import type { WindowRun } from '../run.js';
import type { WindowAlarm, WindowCell } from '../state.js';

// Window first, then key: the keys of a window share its bounds and its deadlines, and are freed together.

/** A window with the cells of all its keys. It goes with its last cell. */
export interface Group {
  readonly edition: number;
  readonly window: TimeWindow;
  cells: Table<WindowCell>;
  deadline: WindowAlarm | undefined;
}

export interface GroupSet {
  groups: Tree<Group>;
}

export const findGroup = (set: GroupSet, window: TimeWindow): Group | undefined =>
  find<Pick<Group, 'window'>, Group>(set.groups, { window }, byWindow);

/** The run's own group for `window`: the one in the set, a copy of it, or a new one. */
export function ownGroup(
  { state }: WindowRun,
  set: GroupSet,
  window: TimeWindow,
  found = findGroup(set, window),
): Group {
  if (found?.edition === state.edition) return found;
  const { cells, deadline } = found ?? {};
  const group = { edition: state.edition, window: found?.window ?? copyWindow(window), cells, deadline };
  set.groups = insert(set.groups, group, byWindow, state);
  return group;
}

export function removeGroup(run: WindowRun, set: GroupSet, group: Group): void {
  set.groups = remove(set.groups, group, byWindow, run.state);
  run.notes.shortcuts = undefined;
}

export function putCell({ config }: WindowRun, group: Group, cell: WindowCell): WindowCell {
  group.cells = config.collections.set(group.cells, cell.key, cell);
  return cell;
}

/** The run's own cell for `key` in its own group, if there is one. */
export function findCell(run: WindowRun, group: Group, key: unknown): WindowCell | undefined {
  const cell = run.config.collections.get(group.cells, key);
  return cell === undefined || cell.edition === group.edition ? cell : putCell(run, group, copyCell(run, cell));
}

export const newCell = (run: WindowRun, group: Group, key: unknown, arrival = run.state.arrivals): WindowCell =>
  putCell(run, group, openCell(run, key, group.window, arrival));

export function cellsOn({ config }: WindowRun, set: GroupSet): WindowCell[] {
  const cells: WindowCell[] = [];
  for (const group of items(set.groups)) for (const cell of config.collections.values(group.cells)) cells.push(cell);
  return cells;
}

import { find, insert, items, remove, type Tree } from '../../collections/tree.js';
import { openCell } from '../../engine/cell.js';
import type { Run } from '../../engine/run.js';
import type { Cell, Group } from '../../engine/state.js';
import { compareWindows, type TimeWindow } from '../../time/time-window.js';

// Window first, then key: the keys of a window share its bounds and its deadlines, and are freed together.

/** The fields of the state that hold groups. */
export type Shelf = 'windows' | 'slices' | 'changedSlices';

interface Windowed {
  readonly window: TimeWindow;
}

export const byWindow = (a: Windowed, b: Windowed): number => compareWindows(a.window, b.window);

/** The item that covers `time`, in a tree whose windows do not overlap. */
export function covering<V extends Windowed>(tree: Tree<V>, time: number): V | undefined {
  while (tree) {
    const { window } = tree.item;
    if (time < window.start) tree = tree.lower;
    else if (time >= window.end) tree = tree.higher;
    else return tree.item;
  }
  return undefined;
}

export const findGroup = ({ state }: Run, shelf: Shelf, window: TimeWindow): Group | undefined =>
  find<Windowed, Group>(state[shelf], { window }, byWindow);

/** The run's own group for `window`: `found` itself, a copy of it, or a new one. */
export function ownGroup({ state }: Run, shelf: Shelf, window: TimeWindow, found: Group | undefined): Group {
  if (found?.edition === state.edition) return found;
  const group = { edition: state.edition, window: found?.window ?? window, cells: found?.cells };
  state[shelf] = insert(state[shelf], group, byWindow, state);
  return group;
}

export function removeGroup(run: Run, shelf: Shelf, group: Group): void {
  const { state } = run;
  state[shelf] = remove(state[shelf], group, byWindow, state);
  run.newest = undefined;
}

/** The newest group, if it covers `time`. */
export function newestAt({ newest }: Run, time: number): Group | undefined {
  return newest && time >= newest.window.start && time < newest.window.end ? newest : undefined;
}

export function noteNewest(run: Run, group: Group): Group {
  if (!run.newest || group.window.start > run.newest.window.start) run.newest = group;
  return group;
}

export function putCell({ config }: Run, group: Group, cell: Cell): Cell {
  group.cells = config.collections.set(group.cells, cell.key, cell);
  return cell;
}

/** The run's own cell for `key` in its own group, opened if need be. */
export function cellIn(run: Run, group: Group, key: unknown, arrival = run.state.arrivals): Cell {
  const cell = run.config.collections.get(group.cells, key);
  if (cell?.edition === group.edition) return cell;
  return putCell(run, group, (cell && run.config.copyCell?.(run, cell)) ?? openCell(run, key, group.window, arrival));
}

export const cellsOn = ({ config, state }: Run, shelf: Shelf): Cell[] =>
  items(state[shelf]).flatMap((group) => config.collections.values(group.cells));

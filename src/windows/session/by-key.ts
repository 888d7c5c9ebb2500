import { insert, items, last, remove, type Tree } from '../../collections/tree.js';
import { copyCell } from '../../engine/copies.js';
import type { Run } from '../../engine/run.js';
import type { Cell } from '../../engine/state.js';
import { byWindow, covering } from '../fixed/groups.js';
import { touching } from '../../collections/spans.js';

// Key first, then session, since no two keys share a session's bounds. Nearly every element goes to its key's latest
// session, so that one is kept apart from the tree of earlier ones, a cache miss closer.

export const latestOf = ({ config, state }: Run, key: unknown): Cell | undefined =>
  config.collections.get(state.latestSessions, key);

const earlierOf = ({ config, state }: Run, key: unknown): Tree<Cell> =>
  config.collections.get(state.earlierSessions, key);

function setEarlier({ config: { collections }, state }: Run, key: unknown, sessions: Tree<Cell>): void {
  const table = state.earlierSessions;
  state.earlierSessions = sessions ? collections.set(table, key, sessions) : collections.delete(table, key);
}

/** Adds a session, or puts a copy in the place of its original. */
export function putSession(run: Run, cell: Cell): Cell {
  const { config, state } = run;
  const { key } = cell;
  const latest = latestOf(run, key);
  const side = latest ? byWindow(cell, latest) : 0;
  if (latest && side) setEarlier(run, key, insert(earlierOf(run, key), side < 0 ? cell : latest, byWindow, state));
  if (side >= 0) state.latestSessions = config.collections.set(state.latestSessions, key, cell);
  return cell;
}

export function deleteSession(run: Run, cell: Cell): void {
  const { config, state } = run;
  const { key } = cell;
  const earlier = earlierOf(run, key);
  if (!earlier) {
    state.latestSessions = config.collections.delete(state.latestSessions, key);
    return;
  }
  const previous = last(earlier) as Cell;
  const isLatest = byWindow(cell, previous) > 0;
  setEarlier(run, key, remove(earlier, isLatest ? previous : cell, byWindow, state));
  if (isLatest) state.latestSessions = config.collections.set(state.latestSessions, key, previous);
}

/** A session of the run's own has bounds of its own too, so that they can grow in place. */
export function ownSession(run: Run, cell: Cell): Cell {
  if (cell.edition === run.state.edition) return cell;
  const copy = copyCell(run, cell);
  copy.window = { start: cell.window.start, end: cell.window.end };
  return putSession(run, copy);
}

/** Sessions only grow, so an old window's start still finds its session. */
export const sessionAt = (run: Run, { key, window }: Pick<Cell, 'key' | 'window'>): Cell =>
  (covering(earlierOf(run, key), window.start) ?? latestOf(run, key)) as Cell;

/** The key's sessions that overlap or touch the span, in order. */
export function sessionsTouching(run: Run, key: unknown, start: number, end: number): Cell[] | undefined {
  const latest = latestOf(run, key);
  if (!latest || start > latest.window.end) return undefined;
  const earlier = touching(earlierOf(run, key), start, end);
  return end < latest.window.start ? earlier : [...(earlier ?? []), latest];
}

export const allSessions = (run: Run): Cell[] =>
  run.config.collections
    .values(run.state.latestSessions)
    .flatMap((latest) => items(earlierOf(run, latest.key), [latest]))
    .sort((a, b) => byWindow(a, b) || a.arrival - b.arrival);

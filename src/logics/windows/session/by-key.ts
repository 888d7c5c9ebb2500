import { put, type Table } from '../../../collections/collections.js';
import { covering, touching } from '../../../collections/spans.js';
import { insert, items, last, remove, type Tree } from '../../../collections/tree.js';
import type { Address } from '../../../kernel/output.js';
import type { Part } from '../../../kernel/part.js';
import { byWindow, copyWindow } from '../../../time/time-window.js';
import { copyCell } from '../cell.js';
import type { WindowRun } from '../run.js';
import type { WindowCell } from '../state.js';

// Key first, then session, since no two keys share a session's bounds. Nearly every element goes to its key's latest
// session, so that one is kept apart from the tree of earlier ones, a cache miss closer.

/** A key goes with its last session. */
interface Sessions {
  latest: Table<WindowCell>;
  earlier: Table<Tree<WindowCell>>;
}

export const sessions: Part<Sessions> = {
  name: 'sessions',
  empty: () => ({ latest: undefined, earlier: undefined }),
  copy: ({ latest, earlier }) => ({ latest, earlier }),
};

const sessionsOf = ({ state }: WindowRun): Sessions => state.parts.sessions as Sessions;

export const latestOf = (run: WindowRun, key: unknown): WindowCell | undefined =>
  run.config.collections.get(sessionsOf(run).latest, key);

const earlierOf = (run: WindowRun, key: unknown): Tree<WindowCell> =>
  run.config.collections.get(sessionsOf(run).earlier, key);

function setLatest(run: WindowRun, key: unknown, cell: WindowCell | undefined): void {
  sessionsOf(run).latest = put(run.config.collections, sessionsOf(run).latest, key, cell);
}

function setEarlier(run: WindowRun, key: unknown, cells: Tree<WindowCell>): void {
  sessionsOf(run).earlier = put(run.config.collections, sessionsOf(run).earlier, key, cells);
}

/** Adds a session, or puts a copy in the place of its original. */
export function putSession(run: WindowRun, cell: WindowCell): WindowCell {
  const { key } = cell;
  const latest = latestOf(run, key);
  const side = latest ? byWindow(cell, latest) : 0;
  if (latest && side) setEarlier(run, key, insert(earlierOf(run, key), side < 0 ? cell : latest, byWindow, run.state));
  if (side >= 0) setLatest(run, key, cell);
  return cell;
}

export function deleteSession(run: WindowRun, cell: WindowCell): void {
  const { key } = cell;
  const earlier = earlierOf(run, key);
  const previous = last(earlier);
  const isLatest = !previous || byWindow(cell, previous) > 0;
  if (previous) setEarlier(run, key, remove(earlier, isLatest ? previous : cell, byWindow, run.state));
  if (isLatest) setLatest(run, key, previous);
}

/** A session's bounds are part of its cell, and grow in place. */
export const ownSession = (run: WindowRun, cell: WindowCell): WindowCell =>
  cell.edition === run.state.edition ? cell : putSession(run, copyCell(run, cell, copyWindow(cell.window)));

/** Sessions only grow, so an old window's start still finds its session. */
export const sessionAt = (run: WindowRun, { key, window }: Address): WindowCell | undefined =>
  covering(earlierOf(run, key), window.start) ?? latestOf(run, key);

/** The key's sessions that overlap or touch the span, in order. */
export function sessionsTouching(
  run: WindowRun,
  latest: WindowCell | undefined,
  start: number,
  end: number,
): WindowCell[] {
  if (!latest || start > latest.window.end) return [];
  const found = touching(earlierOf(run, latest.key), start, end);
  if (end >= latest.window.start) found.push(latest);
  return found;
}

export function allSessions(run: WindowRun): WindowCell[] {
  const { collections } = run.config;
  const { latest, earlier } = sessionsOf(run);
  return collections.values(earlier).reduce((all, tree) => items(tree, all), collections.values(latest));
}

import { mergeContents } from '../../contents/merge.js';
import { tell } from '../../engine/inspection.js';
import { hasEnded, nextDeadline, type Run } from '../../engine/run.js';
import type { Cell, Writable } from '../../engine/state.js';
import type { TimeWindow } from '../../time/time-window.js';
import { deleteSession, ownSession } from './by-key.js';
import { awaitDeadline, cancelDeadline } from './deadlines.js';

export function removeSession(run: Run, cell: Cell): void {
  cancelDeadline(run, cell);
  deleteSession(run, cell);
}

/** Folds the sessions into the one that began first, and gives that one. */
function join(run: Run, sessions: readonly Cell[]): Cell {
  const [oldest, ...others] = sessions.map((cell) => ownSession(run, cell)).sort((a, b) => a.arrival - b.arrival) as [
    Cell,
    ...Cell[],
  ];
  for (const cell of others) {
    mergeContents(run, oldest, cell);
    oldest.unfired += cell.unfired;
    run.config.runner.clearTimers?.(run, cell);
    removeSession(run, cell);
    run.state.openWindows--;
  }
  return oldest;
}

/** Makes one session of `sessions`, which are in order, and the span from `start` to `end`. */
export function merge(run: Run, sessions: readonly Cell[], start: number, end: number): Cell {
  const { runner, inspect } = run.config;
  const earliest = sessions[0] as Cell;
  const latest = sessions[sessions.length - 1] as Cell;
  const window = { start: Math.min(start, earliest.window.start), end: Math.max(end, latest.window.end) };
  const cell = earliest === latest ? ownSession(run, earliest) : join(run, sessions);
  if (earliest === latest && window.start === cell.window.start && window.end === cell.window.end) return cell;

  const from = inspect && sessions.map((each) => each.window);
  if (sessions.some((each) => each.history)) {
    const lists = sessions.map((each) => each.history?.shownAs ?? []);
    const shownAs = lists.reduce((all, list) => (list.length ? [...all, ...list] : all));
    cell.history = { panes: 0, lastPane: -1, pastEnd: false, shownAs };
  }
  runner.clearTimers?.(run, cell);
  cell.window = window;
  if (nextDeadline(run, window) < cell.deadline) {
    cancelDeadline(run, cell);
    awaitDeadline(run, cell, nextDeadline(run, window), 0);
  }
  if (from) tell(run, cell, { type: 'merged', from });
  runner.onMerge?.(
    run,
    cell,
    sessions.map((each) => each.triggerState),
  );
  return cell;
}

/** No pane, trigger or inspector has seen the session's `window`, so it may be changed in place. */
export const hasPrivateBounds = ({ config }: Run, cell: Cell): boolean => !cell.history && config.isUnwatched;

/** What `merge` comes to for most elements, with nothing allocated: the end of the key's latest session moves out. */
export function extendLatest(run: Run, latest: Cell, start: number, end: number): Cell | undefined {
  const { window } = latest;
  if (start < window.start || start > window.end || !hasPrivateBounds(run, latest) || hasEnded(run, window))
    return undefined;
  const cell = ownSession(run, latest);
  if (end > window.end) (cell.window as Writable<TimeWindow>).end = end;
  return cell;
}

import type { Writable } from '../../../kernel/state.js';
import { copyWindow, type TimeWindow } from '../../../time/time-window.js';
import { clearTimers } from '../cell.js';
import { hasEnded, nextDeadline } from '../deadlines.js';
import { tell } from '../inspection.js';
import { mergeContents } from '../merge.js';
import type { WindowRun } from '../run.js';
import type { History, WindowCell } from '../state.js';
import { deleteSession, ownSession } from './by-key.js';
import { awaitDeadline, cancelDeadline } from './deadlines.js';

export function removeSession(run: WindowRun, cell: WindowCell): void {
  cancelDeadline(run, cell);
  deleteSession(run, cell);
}

/** A session with new bounds is a new window, whose first pane replaces those that showed its contents. */
const restarted = (shownAs: readonly TimeWindow[]): History => ({
  panes: 0,
  pastEnd: false,
  shownAs,
  waiting: undefined,
});

/** Widens a session to cover the span from `start` to `end`, which reaches no other. */
export function grow(run: WindowRun, session: WindowCell, start: number, end: number): WindowCell {
  const cell = ownSession(run, session);
  const { window, history } = cell;
  if (start >= window.start && end <= window.end) return cell;
  if (history?.panes) cell.history = restarted(history.shownAs);
  widen(run, cell, start, end, run.config.inspect && [copyWindow(window)]);
  return cell;
}

/** Makes one session of several, which are in order, and the span that bridges them. The first to begin is kept. */
export function join(run: WindowRun, sessions: readonly WindowCell[], start: number, end: number): WindowCell {
  const cells = sessions.map((cell) => ownSession(run, cell));
  const [kept, ...others] = [...cells].sort((a, b) => a.arrival - b.arrival) as [WindowCell, ...WindowCell[]];
  for (const cell of others) {
    run.config.distinct?.handOver(run, cell, kept);
    mergeContents(run, kept, cell);
    kept.unfired += cell.unfired;
    clearTimers(run, cell);
    removeSession(run, cell);
    run.state.open--;
  }
  if (cells.some((cell) => cell.history))
    kept.history = restarted(cells.flatMap((cell) => cell.history?.shownAs ?? []));
  const from = cells.map((cell) => copyWindow(cell.window));
  const [earliest, latest] = [from[0], from.at(-1)] as [TimeWindow, TimeWindow];
  const states = cells.map((cell) => cell.triggerState);
  widen(run, kept, Math.min(start, earliest.start), Math.max(end, latest.end), from, states);
  return kept;
}

function widen(
  run: WindowRun,
  cell: WindowCell,
  start: number,
  end: number,
  from?: TimeWindow[],
  states?: unknown[],
): void {
  const window: Writable<TimeWindow> = cell.window;
  const hadEnded = hasEnded(run, window);
  clearTimers(run, cell);
  if (start < window.start) window.start = start;
  if (end > window.end) window.end = end;
  // One that waited for its closing may now have an end to come first.
  if (hadEnded && nextDeadline(run, window).time < cell.alarmTime) {
    cancelDeadline(run, cell);
    awaitDeadline(run, cell, nextDeadline(run, window), 0);
  }
  if (from && run.config.inspect) tell(run, cell, { type: 'merged', from });
  run.config.runner.onMerge(run, cell, states);
}

import type { TimeWindow } from '../../time/time-window.js';
import type { WindowRun } from './run.js';
import { type Deadline, overviewOf } from './state.js';

/** The window has ended once its clock is at or past this time. */
export const endsAt = ({ config }: WindowRun, window: TimeWindow): number => window.end - config.endsEarlyBy;

/** The window is gone once its clock is at or past this time. */
export const closesAt = (run: WindowRun, window: TimeWindow): number =>
  endsAt(run, window) + run.config.allowedLateness;

export const hasEnded = (run: WindowRun, window: TimeWindow): boolean => endsAt(run, window) <= run.clock.time;

/** No window that covers this timestamp can have ended. */
export const isAheadOfClock = ({ clock, config }: WindowRun, timestamp: number): boolean =>
  timestamp + 1 - config.endsEarlyBy > clock.time;

/** A window whose `endsAt` is at or before this time has closed. */
export const closedUpTo = (run: WindowRun): number =>
  Math.max(run.clock.time - run.config.allowedLateness, overviewOf(run).closedUpTo);

export const hasClosed = (run: WindowRun, window: TimeWindow): boolean => endsAt(run, window) <= closedUpTo(run);

export function endOf(run: WindowRun, window: TimeWindow): Deadline {
  const time = endsAt(run, window);
  return { time, due: time < closesAt(run, window) ? 'end' : 'endAndClosing' };
}

export function closingOf(run: WindowRun, window: TimeWindow): Deadline {
  const time = closesAt(run, window);
  const from = run.move?.from ?? run.clock.time;
  // A restore under a shorter `allowedLateness` brings back windows that are overdue. They close at the next move, and
  // at a time within it, since an alarm at their own time would be taken for their end.
  return { time: time > from ? time : from + 1, due: 'closing' };
}

export const nextDeadline = (run: WindowRun, window: TimeWindow): Deadline =>
  hasEnded(run, window) ? closingOf(run, window) : endOf(run, window);

import type { TimeDomain } from '../time/domain.js';
import type { TimerCommand } from './timers.js';
import type { Update } from './trigger.js';

/** The state of a trigger that waits for at most one timer: its time, or null. */
export type DueTime = number | null;

/** Moves the timer; null on either side means that there was, or is to be, none. */
export function moveTimer(domain: TimeDomain, from: DueTime, to: DueTime): Required<Update<DueTime>> {
  const timers: TimerCommand[] = [];
  if (from !== null && from !== to) timers.push({ type: 'delete', domain, time: from });
  if (to !== null && from !== to) timers.push({ type: 'register', domain, time: to });
  return { state: to, timers };
}

/** The one timer that merged sessions keep. */
export const mergeTimers = (
  domain: TimeDomain,
  times: readonly DueTime[],
  pick: (a: number, b: number) => number,
): Required<Update<DueTime>> =>
  moveTimer(
    domain,
    null,
    times.reduce((kept, time) => (kept === null || time === null ? (kept ?? time) : pick(kept, time))),
  );

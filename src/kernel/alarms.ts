import { first, insert, remove } from '../collections/tree.js';
import type { Run } from './run.js';
import type { Alarm } from './state.js';

export function setAlarm(run: Run, alarm: Alarm): void {
  const { state, config } = run;
  const clock = state[alarm.domain];
  if (alarm.domain === 'processing') followHostClock(run);
  clock.alarms = insert(clock.alarms, alarm, config.logic.alarmOrder, state);
  if (alarm.time < clock.next) clock.next = alarm.time;
}

/** Does nothing if no equal alarm is set. */
export function cancelAlarm({ state, config }: Run, alarm: Alarm): void {
  const clock = state[alarm.domain];
  clock.alarms = remove(clock.alarms, alarm, config.logic.alarmOrder, state);
  if (alarm.time === clock.next) clock.next = first(clock.alarms)?.time ?? Infinity;
}

/** The first time that anything needs processing time, it asks the host, which from then on gives it unasked. */
function followHostClock(run: Run): void {
  if (run.needsTime) return;
  run.needsTime = true;
  const { processing } = run.state;
  processing.time = Math.max(processing.time, run.outlet.now?.() ?? -Infinity);
}

/** For a logic that reads the clock on demand. */
export function processingTime(run: Run): number {
  followHostClock(run);
  return run.state.processing.time;
}

import { first, insert, items, remove } from '../collections/tree.js';
import type { Run } from './run.js';
import type { Alarm, Cell } from './state.js';

export function setAlarm({ state, config }: Run, alarm: Alarm): void {
  const clock = state[alarm.domain];
  clock.alarms = insert(clock.alarms, alarm, config.store.alarmOrder, state);
  if (alarm.time < clock.next) clock.next = alarm.time;
}

/** Does nothing if no equal alarm is set. */
export function cancelAlarm({ state, config }: Run, alarm: Alarm): void {
  const clock = state[alarm.domain];
  clock.alarms = remove(clock.alarms, alarm, config.store.alarmOrder, state);
  if (alarm.time === clock.next) clock.next = first(clock.alarms)?.time ?? Infinity;
}

export function clearTimers(run: Run, cell: Cell): void {
  if (!cell.timers) return;
  for (const alarm of items(cell.timers)) cancelAlarm(run, alarm);
  cell.timers = undefined;
}

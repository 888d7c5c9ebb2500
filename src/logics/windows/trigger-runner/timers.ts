import { nativeCollections } from '../../../collections/native.js';
import { find, insert, remove } from '../../../collections/tree.js';
import { cancelAlarm, setAlarm } from '../../../kernel/alarms.js';
import { checkLimit } from '../../../kernel/limits.js';
import type { TimeDomain } from '../../../time/domain.js';
import { closesAt, endsAt } from '../deadlines.js';
import { tell } from '../inspection.js';
import type { WindowRun } from '../run.js';
import type { WindowAlarm, WindowCell } from '../state.js';

type Timer = Pick<WindowAlarm, 'domain' | 'time'>;

const byDomainAndTime = (a: Timer, b: Timer): number =>
  a.domain === b.domain ? a.time - b.time || 0 : a.domain === 'event' ? -1 : 1;

export function setTimer(run: WindowRun, cell: WindowCell, domain: TimeDomain, time: number): void {
  const { key, window, arrival } = cell;
  const alarm: WindowAlarm = { domain, time, due: 'timer', key, window, arrival };
  if (find(cell.timers, alarm, byDomainAndTime)) return;
  cell.timers = insert(cell.timers, alarm, byDomainAndTime, run.state);
  if (run.config.inspect) tell(run, cell, { type: 'timerSet', domain, time });
  // The window's own deadlines, which its keys share, bring the machine back at its end and its closing.
  const ridesOnDeadline =
    domain === run.config.timeDomain &&
    (time >= closesAt(run, window) || (time === endsAt(run, window) && time > run.clock.time));
  if (!ridesOnDeadline) setAlarm(run, alarm);
}

/** Removes the timer, and says whether there was one. */
export function takeTimer(run: WindowRun, cell: WindowCell, domain: TimeDomain, time: number): boolean {
  const alarm = cell.timers && find(cell.timers, { domain, time }, byDomainAndTime);
  if (!alarm) return false;
  cell.timers = remove(cell.timers, alarm, byDomainAndTime, run.state);
  cancelAlarm(run, alarm);
  return true;
}

export function countTimer(run: WindowRun, cell: WindowCell): void {
  const count = (nativeCollections.get(run.notes.timersRun, cell) ?? 0) + 1;
  checkLimit(run.config, 'timersPerStep', count);
  run.notes.timersRun = nativeCollections.set(run.notes.timersRun, cell, count);
}

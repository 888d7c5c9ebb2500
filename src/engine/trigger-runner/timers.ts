import { find, insert, remove } from '../../collections/tree.js';
import type { TimeDomain } from '../../time/domain.js';
import { cancelAlarm, setAlarm } from '../alarms.js';
import { closesAt, endsAt } from '../deadlines.js';
import { tell } from '../inspection.js';
import { checkLimit } from '../limits.js';
import type { Run } from '../run.js';
import type { Alarm, Cell } from '../state.js';

type Timer = Pick<Alarm, 'domain' | 'time'>;

const byDomainAndTime = (a: Timer, b: Timer): number =>
  a.domain === b.domain ? a.time - b.time || 0 : a.domain === 'event' ? -1 : 1;

export function setTimer(run: Run, cell: Cell, domain: TimeDomain, time: number): void {
  const { key, window, arrival } = cell;
  const alarm: Alarm = { domain, time, due: 'timer', key, window, arrival };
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
export function takeTimer(run: Run, cell: Cell, domain: TimeDomain, time: number): boolean {
  const alarm = cell.timers && find(cell.timers, { domain, time }, byDomainAndTime);
  if (!alarm) return false;
  cell.timers = remove(cell.timers, alarm, byDomainAndTime, run.state);
  cancelAlarm(run, alarm);
  return true;
}

export function countTimer(run: Run, cell: Cell): void {
  const count = ((run.timersRun ??= new Map<Cell, number>()).get(cell) ?? 0) + 1;
  checkLimit(run.config, 'timersPerStep', count);
  run.timersRun.set(cell, count);
}

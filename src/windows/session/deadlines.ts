import type { Table } from '../../collections/collections.js';
import { cancelAlarm, setAlarm } from '../../engine/alarms.js';
import { closesAt, endsAt, type Run } from '../../engine/run.js';
import type { Alarm, Cell } from '../../engine/state.js';
import { ownSession, sessionAt } from './by-key.js';

// Most sessions grow before their deadline comes, so nothing is moved when one does. A session waits in a check-up,
// an alarm at a round time just before its deadline that it shares with others. There it moves on to a later
// check-up if it has grown, and only otherwise gets an alarm of its own, which keeps the queue of alarms short.

const SHARED = -1;

export const isCheckup = (alarm: Alarm): boolean => alarm.arrival === SHARED;

const alarmOf = ({ config }: Run, { key, window, deadline }: Cell, arrival: number): Alarm => ({
  domain: config.timeDomain,
  time: deadline,
  window,
  key,
  arrival,
  isDeadline: true,
});

function setCheckup({ config: { collections }, state }: Run, time: number, cells: Table<Cell>): void {
  state.checkups = cells ? collections.set(state.checkups, time, cells) : collections.delete(state.checkups, time);
}

/** The session's end, or its closing if the end was before `time`. */
export const deadlineFrom = (run: Run, { window }: Cell, time: number): number =>
  time <= endsAt(run, window) ? endsAt(run, window) : closesAt(run, window);

/** Comes back to the session at `time`, or up to `grain` before it. A grain of 0 gives it its own alarm. */
export function awaitDeadline(run: Run, cell: Cell, time: number, grain: number): void {
  const roundTime = grain ? Math.floor(time / grain) * grain : -Infinity;
  if (roundTime <= run.clock.time) {
    cell.deadline = time;
    setAlarm(run, alarmOf(run, cell, cell.arrival));
    return;
  }
  const { collections } = run.config;
  const cells = collections.get(run.state.checkups, roundTime);
  cell.deadline = roundTime;
  if (!cells) setAlarm(run, alarmOf(run, cell, SHARED));
  const joined = collections.set(cells, cell.arrival, cell);
  if (joined !== cells) setCheckup(run, roundTime, joined);
}

export function cancelDeadline(run: Run, cell: Cell): void {
  const { collections } = run.config;
  const cells = collections.get(run.state.checkups, cell.deadline);
  if (!collections.get(cells, cell.arrival)) {
    cancelAlarm(run, alarmOf(run, cell, cell.arrival));
    return;
  }
  const others = collections.delete(cells, cell.arrival);
  setCheckup(run, cell.deadline, others);
  if (!others) cancelAlarm(run, alarmOf(run, cell, SHARED));
}

/** Sends each session of the check-up at `time` on to its present deadline. The alarm must be gone. */
export function checkUp(run: Run, time: number, grain: number): void {
  const { config, state } = run;
  const cells = config.collections.values(config.collections.get(state.checkups, time));
  setCheckup(run, time, undefined);
  for (const held of cells) {
    // A cell of an earlier edition may have been copied since, and then only serves as an address.
    const cell = held.edition === state.edition ? held : ownSession(run, sessionAt(run, held));
    awaitDeadline(run, cell, deadlineFrom(run, cell, time), grain);
  }
}

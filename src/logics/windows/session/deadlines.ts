import { put, type Table } from '../../../collections/collections.js';
import { cancelAlarm, setAlarm } from '../../../kernel/alarms.js';
import type { Part } from '../../../kernel/part.js';
import { closingOf, endOf, endsAt } from '../deadlines.js';
import type { WindowRun } from '../run.js';
import { type Deadline, SHARED, type WindowAlarm, type WindowCell } from '../state.js';
import { ownSession, sessionAt } from './by-key.js';

// Most sessions grow before their deadline comes, so nothing is moved when one does. A session waits in a check-up,
// an alarm at a round time just before its deadline that it shares with others. There it moves on to a later
// check-up if it has grown, and only otherwise gets an alarm of its own, which keeps the queue of alarms short.
// A cell's `alarmTime` is the time of its check-up or alarm.

/** Sessions by the time of their check-up, and then by arrival. A check-up goes with its last session. */
interface Checkups {
  byTime: Table<Table<WindowCell>>;
}

export const checkups: Part<Checkups> = {
  name: 'checkups',
  empty: () => ({ byTime: undefined }),
  copy: ({ byTime }) => ({ byTime }),
};

const checkupsOf = ({ state }: WindowRun): Checkups => state.parts.checkups as Checkups;

const checkupAt = (run: WindowRun, time: number): Table<WindowCell> =>
  run.config.collections.get(checkupsOf(run).byTime, time);

function setCheckup(run: WindowRun, time: number, cells: Table<WindowCell>): void {
  checkupsOf(run).byTime = put(run.config.collections, checkupsOf(run).byTime, time, cells);
}

/** The session may have grown by the time it comes, so it is only ever a check-up. */
const alarmOf = ({ config }: WindowRun, { key, window, alarmTime }: WindowCell, arrival: number): WindowAlarm => ({
  domain: config.timeDomain,
  time: alarmTime,
  due: 'checkup',
  key,
  window,
  arrival,
});

/** The session's end, or its closing if the end was before `time`. */
export const deadlineFrom = (run: WindowRun, { window }: WindowCell, time: number): Deadline =>
  time <= endsAt(run, window) ? endOf(run, window) : closingOf(run, window);

/** Comes back to the session at `time`, or up to `grain` before it. A grain of 0 gives it its own alarm. */
export function awaitDeadline(run: WindowRun, cell: WindowCell, { time }: Deadline, grain: number): void {
  const roundTime = grain ? Math.floor(time / grain) * grain : -Infinity;
  if (roundTime <= run.clock.time) {
    cell.alarmTime = time;
    setAlarm(run, alarmOf(run, cell, cell.arrival));
    return;
  }
  const cells = checkupAt(run, roundTime);
  cell.alarmTime = roundTime;
  if (!cells) setAlarm(run, alarmOf(run, cell, SHARED));
  const joined = run.config.collections.set(cells, cell.arrival, cell);
  if (joined !== cells) setCheckup(run, roundTime, joined);
}

export function cancelDeadline(run: WindowRun, cell: WindowCell): void {
  const { collections } = run.config;
  const cells = checkupAt(run, cell.alarmTime);
  if (!collections.get(cells, cell.arrival)) {
    cancelAlarm(run, alarmOf(run, cell, cell.arrival));
    return;
  }
  const others = collections.delete(cells, cell.arrival);
  setCheckup(run, cell.alarmTime, others);
  if (!others) cancelAlarm(run, alarmOf(run, cell, SHARED));
}

/** Sends each session of the check-up at `time` on to its present deadline. The alarm must be gone. */
export function checkUp(run: WindowRun, time: number, grain: number): void {
  const cells = run.config.collections.values(checkupAt(run, time));
  setCheckup(run, time, undefined);
  for (const held of cells) {
    // A cell of an earlier edition may have been copied since, and then only serves as an address.
    const cell = held.edition === run.state.edition ? held : ownSession(run, sessionAt(run, held) as WindowCell);
    awaitDeadline(run, cell, deadlineFrom(run, cell, time), grain);
  }
}

import { first, type Tree } from '../../../collections/tree.js';
import { cancelAlarm } from '../../../kernel/alarms.js';
import type { Writable } from '../../../kernel/state.js';
import type { TimeWindow } from '../../../time/time-window.js';
import { keepAsSpares, openCell } from '../cell.js';
import { closingOf, hasClosed, isAheadOfClock, nextDeadline } from '../deadlines.js';
import { tellOpened } from '../inspection.js';
import { reachDeadline, receive } from '../lifecycle.js';
import type { WindowRun } from '../run.js';
import { SHARED, type WindowAlarm, type WindowCell } from '../state.js';
import type { Store } from '../store.js';
import { unfiredIn } from '../unfired.js';
import {
  allSessions,
  deleteSession,
  latestOf,
  ownSession,
  putSession,
  sessionAt,
  sessions,
  sessionsTouching,
} from './by-key.js';
import { awaitDeadline, checkUp, checkups, deadlineFrom } from './deadlines.js';
import { grow, join, removeSession } from './merging.js';

const rank = ({ due }: WindowAlarm): number => (due === 'timer' ? 1 : 0);

/**
 * The store of windows that merge. `gapOf` gives an element's gap, or rejects it.
 * `grain` is the time between check-ups, which affects only speed.
 */
export function sessionStore(gapOf: (element: unknown) => number, grain: number): Store {
  function add(run: WindowRun, cell: WindowCell): WindowCell {
    awaitDeadline(run, cell, nextDeadline(run, cell.window), grain);
    return putSession(run, cell);
  }

  function sessionFor(run: WindowRun, key: unknown, start: number, end: number): WindowCell | undefined {
    const latest = latestOf(run, key);
    const isInLatest = latest !== undefined && start >= latest.window.start && start <= latest.window.end;
    if (isInLatest && isAheadOfClock(run, start)) return grow(run, latest, start, end);
    const found = sessionsTouching(run, latest, start, end);
    // A spare cell brings its bounds, which nothing else holds.
    const window: Writable<TimeWindow> = run.notes.spares?.at(-1)?.window ?? { start, end };
    window.start = start;
    window.end = Math.max(end, found.at(-1)?.window.end ?? end);
    if (hasClosed(run, window)) return undefined;
    if (found[0]) return found[1] ? join(run, found, start, end) : grow(run, found[0], start, end);
    const cell = add(run, openCell(run, key, window, run.state.arrivals));
    if (run.config.inspect) tellOpened(run, cell);
    return cell;
  }

  function cellAt(run: WindowRun, address: Pick<WindowCell, 'key' | 'window'>): WindowCell | undefined {
    const cell = sessionAt(run, address);
    return cell && ownSession(run, cell);
  }

  return {
    parts: [sessions, checkups],
    alarmOrder: (a, b) => a.time - b.time || a.arrival - b.arrival || rank(a) - rank(b),

    place(run, incoming) {
      const { element, timestamp, key } = incoming;
      const cell = sessionFor(run, key, timestamp, timestamp + gapOf(element));
      if (cell && receive(run, cell, incoming)) removeSession(run, cell);
      return cell !== undefined;
    },

    onAlarm(run, alarm) {
      const { time } = alarm;
      if (alarm.arrival === SHARED) {
        checkUp(run, time, grain);
        return;
      }
      const cell = cellAt(run, alarm) as WindowCell;
      const deadline = deadlineFrom(run, cell, time);
      if (time < deadline.time) awaitDeadline(run, cell, deadline, grain);
      else if (reachDeadline(run, cell, { time, due: deadline.due })) {
        deleteSession(run, cell);
        keepAsSpares(run, [cell]);
      } else awaitDeadline(run, cell, closingOf(run, cell.window), grain);
    },

    cellAt,
    add: (run, cell) => void add(run, cell),
    remove: removeSession,
    cells: allSessions,
    unfired: (run) => unfiredIn(allSessions(run)),

    settle(run) {
      for (let alarm; (alarm = first(run.clock.alarms as Tree<WindowAlarm>)) && alarm.due === 'checkup';) {
        const cell = alarm.arrival === SHARED ? undefined : sessionAt(run, alarm);
        if (cell && alarm.time === nextDeadline(run, cell.window).time) return;
        cancelAlarm(run, alarm);
        if (cell) awaitDeadline(run, ownSession(run, cell), nextDeadline(run, cell.window), 0);
        else checkUp(run, alarm.time, 0);
      }
    },
  };
}

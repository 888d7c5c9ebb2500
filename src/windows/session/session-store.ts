import { first } from '../../collections/tree.js';
import { inArrivalOrder } from '../../contents/merge.js';
import { cancelAlarm } from '../../engine/alarms.js';
import { openCell } from '../../engine/cell.js';
import { reachDeadline, receive } from '../../engine/lifecycle.js';
import { closesAt, hasClosed, nextDeadline, type Run } from '../../engine/run.js';
import { keepAsSpares } from '../../engine/spares.js';
import type { Cell, Writable } from '../../engine/state.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Store } from '../../engine/store.js';
import { allSessions, deleteSession, latestOf, ownSession, putSession, sessionAt, sessionsTouching } from './by-key.js';
import { awaitDeadline, checkUp, deadlineFrom, isCheckup } from './deadlines.js';
import { extendLatest, hasPrivateBounds, merge, removeSession } from './merging.js';

/**
 * The store of windows that merge. `gapOf` gives an element's gap, or throws before anything has changed.
 * `grain` is the time between check-ups, which affects only speed.
 */
export function sessionStore(gapOf: (element: unknown) => number, grain: number): Store {
  function add(run: Run, cell: Cell): Cell {
    awaitDeadline(run, cell, nextDeadline(run, cell.window), grain);
    return putSession(run, cell);
  }

  function mergeOrOpen(run: Run, key: unknown, start: number, end: number): Cell | undefined {
    const neighbours = sessionsTouching(run, key, start, end);
    if (neighbours) return merge(run, neighbours, start, end);
    // A spare cell comes with bounds that nothing else has seen.
    const window: Writable<TimeWindow> = run.spareCells?.at(-1)?.window ?? { start, end };
    window.start = start;
    window.end = end;
    return hasClosed(run, window) ? undefined : add(run, openCell(run, key, window, run.state.arrivals));
  }

  function passDeadline(run: Run, cell: Cell, time: number): void {
    const { window } = cell;
    const canBeSpare = hasPrivateBounds(run, cell);
    cell.window = { start: window.start, end: window.end };
    if (!reachDeadline(run, cell, time)) {
      awaitDeadline(run, cell, closesAt(run, window), grain);
      return;
    }
    deleteSession(run, cell);
    cell.window = window;
    keepAsSpares(run, canBeSpare ? [cell] : []);
  }

  return {
    alarmOrder: (a, b) => a.time - b.time || a.arrival - b.arrival || Number(b.isDeadline) - Number(a.isDeadline),

    place(run, element, start, key) {
      const end = start + gapOf(element);
      const latest = latestOf(run, key);
      const cell = (latest && extendLatest(run, latest, start, end)) ?? mergeOrOpen(run, key, start, end);
      if (cell && receive(run, cell, element, start)) removeSession(run, cell);
      return cell !== undefined;
    },

    onDeadline(run, alarm) {
      const { time } = alarm;
      if (isCheckup(alarm)) {
        checkUp(run, time, grain);
        return;
      }
      const cell = ownSession(run, sessionAt(run, alarm));
      const deadline = deadlineFrom(run, cell, time);
      if (time < deadline) awaitDeadline(run, cell, deadline, grain);
      else passDeadline(run, cell, time);
    },

    settle(run) {
      for (let alarm; (alarm = first(run.clock.alarms))?.isDeadline;) {
        const cell = isCheckup(alarm) ? undefined : sessionAt(run, alarm);
        if (cell && alarm.time === nextDeadline(run, cell.window)) return;
        cancelAlarm(run, alarm);
        if (cell) awaitDeadline(run, ownSession(run, cell), nextDeadline(run, cell.window), 0);
        else checkUp(run, alarm.time, 0);
      }
    },

    inArrivalOrder,
    cellOf: (run, address) => ownSession(run, sessionAt(run, address)),
    add: (run, cell) => void add(run, cell),
    remove: removeSession,
    cells: allSessions,
  };
}

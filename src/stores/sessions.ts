import { first, insert, items, remove, type Tree } from '../collections/tree.js';
import { mergeContents } from '../contents/merge.js';
import { cancelAlarm, setAlarm } from '../machine/alarms.js';
import { copyCell, openCell } from '../machine/cell.js';
import { tell } from '../machine/inspection.js';
import { reachDeadline, receive } from '../machine/lifecycle.js';
import { closesAt, endsAt, hasClosed, nextDeadline, type Run } from '../machine/run.js';
import type { Alarm, Cell } from '../machine/state.js';
import type { TimeWindow } from '../windows/time-window.js';
import { byWindow, covering } from './groups.js';
import type { Store } from './store.js';
import { touching } from './touching.js';

// Key first, then session. A session's alarm stays where it is while the session grows, and is set again when it
// turns out to be early: one move per gap, not one per element.

const sessionsOf = ({ config, state }: Run, key: unknown): Tree<Cell> => config.collections.get(state.sessions, key);

function setSessions({ config: { collections }, state }: Run, key: unknown, sessions: Tree<Cell>): void {
  state.sessions = sessions ? collections.set(state.sessions, key, sessions) : collections.delete(state.sessions, key);
}

function put(run: Run, cell: Cell): Cell {
  setSessions(run, cell.key, insert(sessionsOf(run, cell.key), cell, byWindow, run.state));
  return cell;
}

const own = (run: Run, cell: Cell): Cell => (cell.edition === run.state.edition ? cell : put(run, copyCell(run, cell)));

/** Sessions only grow, so an old window's start still finds its session. */
const sessionAt = (run: Run, { key, window }: Pick<Cell, 'key' | 'window'>): Cell =>
  covering(sessionsOf(run, key), window.start) as Cell;

const deadlineOf = ({ config }: Run, { key, window, arrival, deadline }: Cell): Alarm => ({
  domain: config.timeDomain,
  time: deadline,
  window,
  key,
  arrival,
  isDeadline: true,
});

function setDeadline(run: Run, cell: Cell, time: number): void {
  cell.deadline = time;
  setAlarm(run, deadlineOf(run, cell));
}

function moveDeadline(run: Run, cell: Cell): void {
  cancelAlarm(run, deadlineOf(run, cell));
  setDeadline(run, cell, nextDeadline(run, cell.window));
}

function add(run: Run, cell: Cell): Cell {
  setDeadline(run, cell, nextDeadline(run, cell.window));
  return put(run, cell);
}

function takeOut(run: Run, cell: Cell): void {
  cancelAlarm(run, deadlineOf(run, cell));
  setSessions(run, cell.key, remove(sessionsOf(run, cell.key), cell, byWindow, run.state));
}

/** Folds the sessions into the one that began first, and gives that one. */
function join(run: Run, sessions: readonly Cell[]): Cell {
  const [oldest, ...others] = sessions.map((cell) => own(run, cell)).sort((a, b) => a.arrival - b.arrival) as [
    Cell,
    ...Cell[],
  ];
  for (const cell of others) {
    mergeContents(run, oldest, cell);
    oldest.unfired += cell.unfired;
    run.config.runner.clearTimers?.(run, cell);
    takeOut(run, cell);
    run.state.openWindows--;
  }
  return oldest;
}

/** Makes one session of `sessions`, which are in order, and the span from `start` to `end`. */
function merge(run: Run, sessions: readonly Cell[], start: number, end: number): Cell {
  const { runner, inspect } = run.config;
  const earliest = sessions[0] as Cell;
  const latest = sessions[sessions.length - 1] as Cell;
  const window = { start: Math.min(start, earliest.window.start), end: Math.max(end, latest.window.end) };
  const cell = earliest === latest ? own(run, earliest) : join(run, sessions);
  if (earliest === latest && window.start === cell.window.start && window.end === cell.window.end) return cell;

  const from = inspect && sessions.map((each) => each.window);
  if (cell.history || earliest !== latest) {
    const shownAs = sessions.flatMap((each) => each.history?.shownAs ?? []);
    cell.history = shownAs.length ? { panes: 0, lastPane: -1, pastEnd: false, shownAs } : undefined;
  }
  runner.clearTimers?.(run, cell);
  cell.window = window;
  if (nextDeadline(run, window) < cell.deadline) moveDeadline(run, cell);
  if (from) tell(run, cell, { type: 'merged', from });
  runner.onMerge?.(
    run,
    cell,
    sessions.map((each) => each.triggerState),
  );
  return cell;
}

/** The store of windows that merge. `gapOf` gives an element's gap, or throws before anything has changed. */
export const sessionStore = (gapOf: (element: unknown) => number): Store => ({
  alarmOrder: (a, b) => a.time - b.time || a.arrival - b.arrival || Number(b.isDeadline) - Number(a.isDeadline),

  place(run, element, start, key) {
    const end = start + gapOf(element);
    const neighbours = touching(sessionsOf(run, key), start, end);
    let cell: Cell;
    if (neighbours) cell = merge(run, neighbours, start, end);
    else {
      const window: TimeWindow = { start, end };
      if (hasClosed(run, window)) return false;
      cell = add(run, openCell(run, key, window, run.state.arrivals));
    }
    if (receive(run, cell, element, start)) takeOut(run, cell);
    return true;
  },

  onDeadline(run, alarm) {
    const { time } = alarm;
    const cell = own(run, sessionAt(run, alarm));
    const ending = endsAt(run, cell.window);
    if (time < ending) setDeadline(run, cell, ending);
    else if (time > ending && time < closesAt(run, cell.window)) setDeadline(run, cell, closesAt(run, cell.window));
    else if (reachDeadline(run, cell, time)) takeOut(run, cell);
    else setDeadline(run, cell, closesAt(run, cell.window));
  },

  settle(run) {
    for (let alarm; (alarm = first(run.clock.alarms))?.isDeadline;) {
      const cell = sessionAt(run, alarm);
      if (alarm.time === nextDeadline(run, cell.window)) return;
      moveDeadline(run, own(run, cell));
    }
  },

  cellOf: (run, address) => own(run, sessionAt(run, address)),
  add: (run, cell) => void add(run, cell),
  remove: takeOut,
  cells: (run) =>
    run.config.collections
      .values(run.state.sessions)
      .flatMap((sessions) => items(sessions))
      .sort((a, b) => byWindow(a, b) || a.arrival - b.arrival),
});

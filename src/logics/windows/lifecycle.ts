import { drop, unfiredReport } from '../../kernel/output.js';
import type { Incoming } from '../../kernel/run.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import { CLOSE, FIRE, PURGE, type Actions } from '../../triggers/actions.js';
import { addElement, freeCell } from '../cells/cell.js';
import { emptyCell } from './cell.js';
import { endsAt } from './deadlines.js';
import { tell, tellAssigned } from './inspection.js';
import { emit, hasJustFired } from './output.js';
import type { Pane } from './pane.js';
import type { WindowRun } from './run.js';
import type { Deadline, WindowCell } from './state.js';
import { addUnfired } from './unfired.js';

// What happens to one cell, which the run must own. Each function that returns a boolean says whether the
// window has closed, in which case the caller takes the cell out of its store.

export const NO_WINDOWS: readonly TimeWindow[] = Object.freeze([]);

export function receive(run: WindowRun, cell: WindowCell, incoming: Incoming): boolean {
  const { config } = run;
  addElement(run, cell, incoming);
  addUnfired(run, cell, 1);
  if (config.inspect !== undefined) tellAssigned(run, cell, incoming);
  const actions = config.runner.onElement(run, cell, incoming);
  return actions !== 0 && obey(run, cell, actions);
}

export const reachDeadline = (run: WindowRun, cell: WindowCell, deadline: Deadline): boolean =>
  obey(run, cell, run.config.runner.onDeadline(run, cell, deadline) | (deadline.due === 'end' ? 0 : CLOSE));

const flushActions = (run: WindowRun, cell: WindowCell): Actions => FIRE | run.config.runner.onFlush(run, cell);

export const flushCell = (run: WindowRun, cell: WindowCell): boolean => obey(run, cell, flushActions(run, cell));

export function obey(run: WindowRun, cell: WindowCell, actions: Actions): boolean {
  run.notes.actions |= actions;
  const hasFired = (actions & FIRE) !== 0 && cell.count > 0 && fire(run, cell, actions);
  if (actions & PURGE) purge(run, cell);
  if (actions & CLOSE) close(run, cell, hasFired);
  return actions >= CLOSE;
}

function timingOf(run: WindowRun, { window, history }: WindowCell): Pane<unknown, unknown>['timing'] {
  const { move } = run;
  // A clock that jumps passes its timers one by one, so each pane is timed by its own timer.
  const time = move ? move.reached : run.clock.time;
  if (time < endsAt(run, window)) return 'early';
  return move && time > move.from && time <= window.end && !history?.pastEnd ? 'onTime' : 'late';
}

/** Says whether there was a pane. */
function fire(run: WindowRun, cell: WindowCell, actions: Actions): boolean {
  const { contents, eviction } = run.config;
  eviction?.before?.(run, cell);
  const { key, count, unfired, history } = cell;
  if (!count) {
    cell.unfired = 0;
    return false;
  }
  const index = history?.panes ?? 0;
  const pane: Pane<unknown, unknown> = {
    key,
    window: copyWindow(cell.window),
    value: contents.read(run, cell),
    count,
    result: actions & PURGE ? 'FIRE_AND_PURGE' : 'FIRE',
    timing: timingOf(run, cell),
    index,
    isFinal: actions >= CLOSE,
    replaces: history?.shownAs.length && !index ? history.shownAs.map(copyWindow) : NO_WINDOWS,
  };
  cell.unfired = 0;
  if (!pane.isFinal) remember(run, cell, pane);
  emit(run, pane, unfired, cell.history);
  eviction?.after?.(run, cell);
  return true;
}

function remember({ config }: WindowRun, cell: WindowCell, { index, timing, result }: Pane<unknown, unknown>): void {
  const history = (cell.history ??= { panes: 0, pastEnd: false, shownAs: NO_WINDOWS, waiting: undefined });
  history.panes++;
  history.pastEnd = timing !== 'early';
  if (!config.windowTraits.merges) return;
  if (result === 'FIRE' && (!index || !history.shownAs.length)) history.shownAs = [copyWindow(cell.window)];
}

function purge(run: WindowRun, cell: WindowCell): void {
  emptyCell(run, cell);
  if (cell.history) cell.history.shownAs = NO_WINDOWS;
}

function close(run: WindowRun, cell: WindowCell, hasFinalPane: boolean): void {
  const { config } = run;
  const { flushOnClose } = config;
  if (
    cell.unfired
      ? flushOnClose
      : flushOnClose === 'always' && cell.count && !hasFinalPane && !hasJustFired(run, cell.history)
  ) {
    obey(run, cell, flushActions(run, cell) & ~CLOSE);
  }
  const { unfired, history } = cell;
  if (unfired) drop(run, unfiredReport(cell, unfired));
  cell.unfired = 0;
  if (history?.waiting) {
    history.waiting.value.isFinal = true;
    history.waiting = undefined;
  }
  freeCell(run, cell);
  config.runner.onRemove(run, cell);
  if (config.inspect) tell(run, cell, { type: 'closed', unfired });
}

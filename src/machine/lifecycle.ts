import type { TimeWindow } from '../windows/time-window.js';
import { addElement } from './cell.js';
import { tell } from './inspection.js';
import type { Pane, UnfiredWindow } from './pane.js';
import { closesAt, endsAt, type Run } from './run.js';
import type { Cell } from './state.js';
import { CLOSE, FIRE, PURGE, type Verdict } from './verdict.js';

// What happens to one cell, which the run must own. Each function that returns a boolean says whether the
// window has closed, in which case the caller takes the cell out of its store.

const NO_WINDOWS: readonly TimeWindow[] = Object.freeze([]);

export function receive(run: Run, cell: Cell, element: unknown, timestamp: number): boolean {
  const { config } = run;
  addElement(run, cell, element, timestamp);
  if (config.inspect) {
    const { window } = cell;
    tell(run, cell, {
      type: 'assigned',
      element,
      timestamp,
      endsAt: endsAt(run, window),
      closesAt: closesAt(run, window),
    });
  }
  const verdict = config.runner.onElement(run, cell, element, timestamp);
  return verdict !== 0 && obey(run, cell, verdict);
}

/** The window's end or its closing has come. */
export function reachDeadline(run: Run, cell: Cell, time: number): boolean {
  const { runner, timeDomain } = run.config;
  const { window } = cell;
  const isClosing = time === closesAt(run, window);
  if (obey(run, cell, runner.onTime(run, cell, timeDomain, time, isClosing))) return true;
  if (!isClosing) return false;
  // People often set a timer for `window.end`, a millisecond after the closing, and expect it to run.
  return obey(run, cell, CLOSE | (time < window.end ? runner.onTime(run, cell, timeDomain, window.end, false) : 0));
}

export function flushCell(run: Run, cell: Cell): boolean {
  return obey(run, cell, flushVerdict(run, cell));
}

const flushVerdict = (run: Run, cell: Cell): Verdict => FIRE | (run.config.runner.onFlush?.(run, cell) ?? 0);

export function obey(run: Run, cell: Cell, verdict: Verdict): boolean {
  run.verdict |= verdict;
  if (verdict & FIRE && cell.count) fire(run, cell, verdict);
  if (verdict & PURGE) purge(run, cell);
  if (verdict & CLOSE) close(run, cell);
  return verdict >= CLOSE;
}

function timingOf(run: Run, { window, history }: Cell): Pane<unknown, unknown>['timing'] {
  const { move } = run;
  // A clock that jumps passes its timers one by one, so each pane is timed by its own timer.
  const time = move ? move.reached : run.clock.time;
  if (time < endsAt(run, window)) return 'early';
  return move && time > move.from && time <= window.end && !history?.pastEnd ? 'onTime' : 'late';
}

function fire(run: Run, cell: Cell, verdict: Verdict): void {
  const { contents } = run.config;
  contents.evictBefore?.(run, cell);
  const { key, window, count, history } = cell;
  if (count) {
    const timing = timingOf(run, cell);
    const index = history?.panes ?? 0;
    run.emissions.push({
      key,
      window,
      value: contents.read(run, cell),
      count,
      result: verdict & PURGE ? 'FIRE_AND_PURGE' : 'FIRE',
      timing,
      index,
      isFinal: false,
      replaces: history && !index ? history.shownAs : NO_WINDOWS,
    });
    run.firstCovered.push(cell.unfired);
    cell.history = { panes: index + 1, lastPane: run.state.panes++, pastEnd: timing !== 'early', shownAs: [window] };
  }
  cell.unfired = 0;
  if (count) contents.evictAfter?.(run, cell);
}

function purge(run: Run, cell: Cell): void {
  run.config.contents.release?.(run, cell);
  cell.contents = undefined;
  cell.count = cell.unfired = 0;
  cell.history &&= { ...cell.history, shownAs: NO_WINDOWS };
}

/** The cell's last pane, if that was emitted in this step. */
function paneOfThisStep({ emissions, state }: Run, { history }: Cell): Run['emissions'][number] | undefined {
  const index = (history?.lastPane ?? -1) - state.panes + emissions.length;
  return index < 0 ? undefined : emissions[index];
}

export const unfiredReport = (
  { key, window }: Pick<Cell, 'key' | 'window'>,
  count: number,
): UnfiredWindow<unknown> => ({ reason: 'unfired', key, window, count });

function close(run: Run, cell: Cell): void {
  const { config } = run;
  const { flushOnClose } = config;
  if (cell.unfired ? flushOnClose : flushOnClose === 'always' && cell.count && !paneOfThisStep(run, cell)) {
    obey(run, cell, flushVerdict(run, cell) & ~CLOSE);
  }
  const { unfired } = cell;
  if (unfired) run.dropped.push(unfiredReport(cell, unfired));
  cell.unfired = 0;
  const lastPane = paneOfThisStep(run, cell);
  if (lastPane) lastPane.isFinal = true;
  config.contents.release?.(run, cell);
  run.state.openWindows--;
  config.runner.onRemove?.(run, cell);
  if (config.inspect) tell(run, cell, { type: 'closed', unfired });
}

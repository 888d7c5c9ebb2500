import type { TimeWindow } from '../time/time-window.js';
import { addElement } from './cell.js';
import { tell } from './inspection.js';
import type { Pane, UnfiredWindow } from './pane.js';
import { closesAt, type Emission, endsAt, type Run } from './run.js';
import type { Cell } from './state.js';
import { CLOSE, FIRE, PURGE, type Verdict } from '../triggers/verdict.js';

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
  const verdict = runner.onTime(run, cell, timeDomain, time, isClosing);
  if (!isClosing) return obey(run, cell, verdict);
  if (!cell.timers || time >= window.end) return obey(run, cell, verdict | CLOSE);
  // People often set a timer for `window.end`, a millisecond after the closing, and expect it to run.
  return obey(run, cell, verdict) || obey(run, cell, runner.onTime(run, cell, timeDomain, window.end, false) | CLOSE);
}

export function flushCell(run: Run, cell: Cell): boolean {
  return obey(run, cell, flushVerdict(run, cell));
}

const flushVerdict = (run: Run, cell: Cell): Verdict => FIRE | (run.config.runner.onFlush?.(run, cell) ?? 0);

export function obey(run: Run, cell: Cell, verdict: Verdict): boolean {
  run.verdict |= verdict;
  const pane = verdict & FIRE && cell.count ? fire(run, cell, verdict) : undefined;
  if (verdict & PURGE) purge(run, cell);
  if (verdict & CLOSE) close(run, cell, pane ?? paneOfThisStep(run, cell));
  return verdict >= CLOSE;
}

function timingOf(run: Run, { window, history }: Cell): Pane<unknown, unknown>['timing'] {
  const { move } = run;
  // A clock that jumps passes its timers one by one, so each pane is timed by its own timer.
  const time = move ? move.reached : run.clock.time;
  if (time < endsAt(run, window)) return 'early';
  return move && time > move.from && time <= window.end && !history?.pastEnd ? 'onTime' : 'late';
}

function fire(run: Run, cell: Cell, verdict: Verdict): Emission | undefined {
  const { contents } = run.config;
  contents.evictBefore?.(run, cell);
  const { key, window, count, unfired, history } = cell;
  if (!count) {
    cell.unfired = 0;
    return undefined;
  }
  const timing = timingOf(run, cell);
  const index = history?.panes ?? 0;
  const pane: Emission = {
    key,
    window,
    value: contents.read(run, cell),
    count,
    result: verdict & PURGE ? 'FIRE_AND_PURGE' : 'FIRE',
    timing,
    index,
    isFinal: verdict >= CLOSE,
    replaces: history && !index ? history.shownAs : NO_WINDOWS,
  };
  cell.unfired = 0;
  const lastPane = run.state.panes++;
  if (!pane.isFinal) remember(cell, pane, lastPane);
  if (pane.isFinal && run.emitNow && !run.emissions.length) run.emitNow(pane, unfired);
  else {
    run.emissions.push(pane);
    run.firstCovered.push(unfired);
  }
  contents.evictAfter?.(run, cell);
  return pane;
}

function remember(cell: Cell, { index, timing, window }: Emission, lastPane: number): void {
  const history = (cell.history ??= { panes: 0, lastPane, pastEnd: false, shownAs: NO_WINDOWS });
  history.panes++;
  history.lastPane = lastPane;
  history.pastEnd = timing !== 'early';
  if (!index || !history.shownAs.length) history.shownAs = [window];
}

function purge(run: Run, cell: Cell): void {
  run.config.contents.release?.(run, cell);
  cell.contents = undefined;
  cell.count = cell.unfired = 0;
  if (cell.history) cell.history.shownAs = NO_WINDOWS;
}

/** The cell's last pane, if that was emitted in this step. */
function paneOfThisStep({ emissions, state }: Run, { history }: Cell): Emission | undefined {
  const index = (history?.lastPane ?? -1) - state.panes + emissions.length;
  return index < 0 ? undefined : emissions[index];
}

export const unfiredReport = (
  { key, window }: Pick<Cell, 'key' | 'window'>,
  count: number,
): UnfiredWindow<unknown> => ({ reason: 'unfired', key, window, count });

function close(run: Run, cell: Cell, lastPane: Emission | undefined): void {
  const { config } = run;
  const { flushOnClose } = config;
  if (cell.unfired ? flushOnClose : flushOnClose === 'always' && cell.count && !lastPane) {
    obey(run, cell, flushVerdict(run, cell) & ~CLOSE);
    lastPane = paneOfThisStep(run, cell);
  }
  const { unfired } = cell;
  if (unfired) run.dropped.push(unfiredReport(cell, unfired));
  cell.unfired = 0;
  if (lastPane && !lastPane.isFinal) lastPane.isFinal = true;
  config.contents.release?.(run, cell);
  run.state.openWindows--;
  config.runner.onRemove?.(run, cell);
  if (config.inspect) tell(run, cell, { type: 'closed', unfired });
}

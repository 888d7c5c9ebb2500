import { items } from '../collections/tree.js';
import type { Run } from '../kernel/run.js';
import { saveContents } from '../logics/cells/saved.js';
import { restoreCell } from '../logics/windows/cell.js';
import { closedUpTo } from '../logics/windows/deadlines.js';
import type { WindowRun } from '../logics/windows/run.js';
import { overviewOf, type WindowCell } from '../logics/windows/state.js';
import { setTimer } from '../logics/windows/trigger-runner/timers.js';
import { byWindowAndArrival } from '../logics/windows/unfired.js';
import type { SavedWindow, Snapshot } from './format.js';

// The format gives windows two fields of their own. Every other logic saves all that it has through its parts.

type SavedWindows = Pick<Snapshot, 'windows' | 'closedUpTo'>;

const hasWindows = (run: Run): run is WindowRun => run.config.parts.some((part) => part.name === 'overview');

function savedWindow(run: WindowRun, cell: WindowCell): SavedWindow {
  const { unfired, triggerState, history } = cell;
  const combinator = run.config.runner.traits.plainState?.(triggerState);
  return Object.assign(saveContents(run, cell), {
    unfired,
    triggerState: combinator ? null : triggerState,
    timers: combinator ? [] : items(cell.timers),
    combinator,
    emitted: history && { panes: history.panes, pastEnd: history.pastEnd, shownAs: history.shownAs },
  });
}

/** The oldest that can hold the state, so that an older release opens what it can, and refuses the rest by name. */
export const versionFor = (run: Run): number =>
  hasWindows(run) && run.state.open > 0 ? (run.config.runner.traits.formatVersion ?? 2) : 2;

export function saveWindows(run: Run): SavedWindows {
  if (!hasWindows(run)) return { windows: [] };
  const cells = run.config.store.cells(run).sort(byWindowAndArrival);
  return {
    closedUpTo: run.config.watermark && closedUpTo(run),
    // Made one at a time, so that the garbage collector takes each record while it is young.
    windows: {
      *[Symbol.iterator]() {
        for (const cell of cells) yield savedWindow(run, cell);
      },
    },
  };
}

function restoreWindow(run: WindowRun, saved: SavedWindow): void {
  const { store, runner } = run.config;
  const cell = restoreCell(run, saved);
  cell.unfired = saved.unfired;
  const { emitted, combinator } = saved;
  const hasMemo = combinator && Object.keys(combinator).length > 1;
  cell.triggerState = hasMemo ? combinator : (combinator?.children ?? saved.triggerState);
  cell.history = emitted && {
    panes: emitted.panes,
    pastEnd: emitted.pastEnd,
    shownAs: emitted.shownAs,
    waiting: undefined,
  };
  store.add(run, cell);
  const timers = combinator?.children.flatMap((child) => child.timers) ?? saved.timers;
  if (!runner.isDefault) for (const { domain, time } of timers) setTimer(run, cell, domain, time);
}

export function restoreWindows(run: Run, { windows, closedUpTo = -Infinity }: SavedWindows): void {
  if (!hasWindows(run)) return;
  overviewOf(run).closedUpTo = closedUpTo;
  for (const saved of windows) restoreWindow(run, saved);
}

import { first } from '../../collections/tree.js';
import { mergeContents } from '../../contents/merge.js';
import { addElement } from '../../engine/cell.js';
import { unfiredReport } from '../../engine/lifecycle.js';
import { checkHoldings } from '../../engine/limits.js';
import { endsAt, type Run } from '../../engine/run.js';
import type { Group } from '../../engine/state.js';
import type { SlidingGrid } from './sliding-grid.js';
import type { TimeWindow } from '../../time/time-window.js';
import { enter, groupedStore, groupOf } from '../fixed/fixed-store.js';
import { cellIn, covering, findGroup, newestAt, noteNewest, ownGroup, putCell } from '../fixed/groups.js';
import type { Store } from '../../engine/store.js';
import { assemble, slideTo } from './assembly.js';
import type { Merge } from './lane.js';

/**
 * The store of overlapping windows. While `shares` holds, an element updates one slice, and a window gets its cells
 * only when it ends or is flushed. From then on it is an ordinary window of `groupedStore`, late elements and all.
 */
export function slicedStore(grid: SlidingGrid, shares: boolean): Store {
  /** The first window that covers `time` or lies beyond it, and has not ended. */
  const firstOpenWindow = (run: Run, time: number): TimeWindow =>
    grid.firstEndingAfter(Math.max(time, run.clock.time + run.config.endsEarlyBy));

  function sliceAt(run: Run, time: number): Group {
    const found = covering(run.state.slices, time);
    // Only a slice's first window needs a deadline now: each window, as it ends, opens the next.
    if (!found) groupOf(run, firstOpenWindow(run, time));
    return noteNewest(run, ownGroup(run, 'slices', found?.window ?? grid.sliceAt(time), found));
  }

  function addToSlice(run: Run, element: unknown, timestamp: number, key: unknown): void {
    const slice = newestAt(run, timestamp) ?? sliceAt(run, timestamp);
    const cell = cellIn(run, slice, key);
    addElement(run, cell, element, timestamp);
    const { lanes } = run.state;
    if (lanes && timestamp < lanes.lastWindow.end) {
      putCell(run, ownGroup(run, 'changedSlices', slice.window, findGroup(run, 'changedSlices', slice.window)), cell);
    }
  }

  /** Windows that have ended but not closed take the element one by one; the rest share its slice. */
  function placeBehindClock(run: Run, element: unknown, timestamp: number, key: unknown): boolean {
    const { endsEarlyBy, allowedLateness } = run.config;
    let window = grid.firstEndingAfter(Math.max(timestamp, run.clock.time + endsEarlyBy - allowedLateness));
    const isTaken = window.start <= timestamp;
    for (; window.start <= timestamp; window = grid.next(window)) {
      if (endsAt(run, window) > run.clock.time) {
        addToSlice(run, element, timestamp, key);
        break;
      }
      enter(run, groupOf(run, window), element, timestamp, key);
    }
    return isTaken;
  }

  function placeInSlice(run: Run, element: unknown, timestamp: number, key: unknown): boolean {
    if (timestamp - run.config.endsEarlyBy < run.clock.time) return placeBehindClock(run, element, timestamp, key);
    addToSlice(run, element, timestamp, key);
    return true;
  }

  function fill(run: Run, window: TimeWindow): void {
    const { aggregate, contents } = run.config;
    const merge: Merge = (a, b) => aggregate?.merge?.(contents.copy(a), b);
    const group = groupOf(run, window);
    const totals = assemble(run, window, grid, merge);
    // Counted before any more user code runs, so that a throw leaves nothing unreported.
    for (const { key, arrival, count } of totals) cellIn(run, group, key, arrival).unfired += count;
    for (const { key, count, contents: sum } of totals) {
      mergeContents(run, cellIn(run, group, key), { contents: contents.copy(sum), count });
    }
    const next = grid.next(window);
    if (slideTo(run, next)) groupOf(run, next, endsAt(run, next));
  }

  /** Visits, in order, every window that still draws on slices. `visit` must slide past it. */
  function eachSharingWindow(run: Run, from: number, visit: (window: TimeWindow) => void): void {
    for (let oldest; (oldest = first(run.state.slices));) {
      const window = grid.firstEndingAfter(Math.max(oldest.window.start, from));
      visit(window);
      from = window.end;
    }
  }

  function unshare(run: Run): void {
    eachSharingWindow(run, run.clock.time + run.config.endsEarlyBy, (window) => {
      fill(run, window);
      checkHoldings(run);
    });
    run.newest = undefined;
  }

  const { alarmOrder, cellOf, add, remove, cells } = groupedStore;
  return {
    alarmOrder,
    cellOf,
    add,
    remove,
    cells,
    unshare,

    place: shares ? placeInSlice : groupedStore.place,

    onDeadline(run, alarm) {
      if (run.state.slices && alarm.time === endsAt(run, alarm.window)) fill(run, alarm.window);
      groupedStore.onDeadline(run, alarm);
    },

    addSlices(run, slices) {
      for (const cell of slices) putCell(run, sliceAt(run, cell.window.start), cell);
      if (!shares) unshare(run);
    },

    abandon(run, report) {
      const { config, state } = run;
      // A step that threw leaves the clock past windows that it never reached, and perhaps the lanes half done.
      const passed = run.move ? run.move.reached - 1 : run.clock.time;
      const from = Math.max(state.lanes?.lastWindow.end ?? -Infinity, passed + config.endsEarlyBy);
      state.lanes = state.changedSlices = undefined;
      eachSharingWindow(run, from, (window) => {
        const own = findGroup(run, 'windows', window)?.cells;
        for (const { key, count } of assemble(run, window, grid, () => undefined)) {
          const cell = config.collections.get(own, key);
          if (cell) cell.unfired += count;
          else report(unfiredReport({ key, window }, count));
        }
        slideTo(run, grid.next(window));
      });
    },
  };
}

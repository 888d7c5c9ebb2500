import { covering, touching } from '../../../collections/spans.js';
import { first } from '../../../collections/tree.js';
import { checkLimits } from '../../../kernel/limits.js';
import { type Unfired, unfiredReport } from '../../../kernel/output.js';
import { mismatch, type Part } from '../../../kernel/part.js';
import type { Incoming } from '../../../kernel/run.js';
import type { TimeWindow } from '../../../time/time-window.js';
import { addElement } from '../../cells/cell.js';
import { saveContents, type SavedContents } from '../../cells/saved.js';
import { restoreCell } from '../cell.js';
import { closedUpTo, endOf, hasEnded, isAheadOfClock } from '../deadlines.js';
import { enter, fixedStore, groupOf, windowsOf } from '../fixed/fixed-store.js';
import { cellsOn, findCell, findGroup, type Group, newCell, ownGroup, putCell } from '../fixed/groups.js';
import { groupsAt, noteGroups } from '../fixed/shortcuts.js';
import { mergeContents } from '../merge.js';
import type { WindowRun } from '../run.js';
import type { WindowCell } from '../state.js';
import type { Store } from '../store.js';
import { addUnfired } from '../unfired.js';
import { assemble, countsOnly, type Slices, slicesOf, slideTo, summingBy } from './assembly.js';
import type { SlidingGrid } from './sliding-grid.js';
import { tellSharingWindows } from './telling.js';

/** The ids of slices that are about to go stay with `last`, the last of their windows, until that closes. */
function moveIds(run: WindowRun, last: Group, next: TimeWindow): void {
  const { collections, distinct } = run.config;
  const slices = slicesOf(run);
  for (const { window, cells } of touching(slices.groups, -Infinity, next.start - 1)) {
    const slice = ownGroup(run, slices, window);
    for (const { key } of collections.values(cells)) {
      distinct?.handOver(run, findCell(run, slice, key) as WindowCell, findCell(run, last, key) as WindowCell);
    }
  }
}

/**
 * The store of overlapping windows. While `shares` holds, an element updates one slice, and a window gets its cells
 * only when it ends or is flushed. From then on it is an ordinary window of `fixedStore`, late elements and all.
 */
export function slicedStore(grid: SlidingGrid, shares: boolean): Store {
  function sliceAt(run: WindowRun, time: number): Group {
    const slices = slicesOf(run);
    const found = covering(slices.groups, time);
    // Only a slice's first window needs a deadline now: each window, as it ends, opens the next.
    if (!found) groupOf(run, grid.firstEndingAfter(Math.max(time, run.clock.time + run.config.endsEarlyBy)));
    const slice = ownGroup(run, slices, found?.window ?? grid.sliceAt(time), found);
    noteGroups(run, slice.window, [slice]);
    return slice;
  }

  function addToSlice(run: WindowRun, incoming: Incoming): void {
    const { timestamp, key } = incoming;
    const slice = groupsAt(run, incoming)?.[0] ?? sliceAt(run, timestamp);
    const cell = findCell(run, slice, key) ?? newCell(run, slice, key);
    addElement(run, cell, incoming);
    addUnfired(run, cell, 1);
    if (run.config.inspect) tellSharingWindows(run, grid, cell, incoming);
    const { sums, changed } = slicesOf(run);
    if (sums && timestamp < sums.lastWindow.end) putCell(run, ownGroup(run, changed, slice.window), cell);
  }

  /** Windows that have ended but not closed take the element one by one; the rest share its slice. */
  function placeBehindClock(run: WindowRun, incoming: Incoming): boolean {
    const { timestamp } = incoming;
    let window = grid.firstEndingAfter(Math.max(timestamp, closedUpTo(run) + run.config.endsEarlyBy));
    const isTaken = window.start <= timestamp;
    for (; window.start <= timestamp && hasEnded(run, window); window = grid.next(window)) {
      enter(run, groupOf(run, window), incoming);
    }
    if (window.start <= timestamp) addToSlice(run, incoming);
    return isTaken;
  }

  function placeInSlice(run: WindowRun, incoming: Incoming): boolean {
    if (!isAheadOfClock(run, incoming.timestamp)) return placeBehindClock(run, incoming);
    addToSlice(run, incoming);
    return true;
  }

  function fill(run: WindowRun, window: TimeWindow): void {
    const { aggregate, contents } = run.config;
    const group = groupOf(run, window);
    const totals = assemble(run, window, grid, aggregate ? summingBy(aggregate) : countsOnly);
    // Counted before any more user code runs, so that a throw leaves nothing unreported.
    const cells = totals.map(({ key, arrival, count }) => {
      const cell = findCell(run, group, key) ?? newCell(run, group, key, arrival);
      addUnfired(run, cell, count);
      return cell;
    });
    totals.forEach(({ count, contents: sum }, at) => {
      mergeContents(run, cells[at] as WindowCell, { contents: contents.copy(sum), count });
    });
    const next = grid.next(window);
    if (run.config.distinct) moveIds(run, group, next);
    if (slideTo(run, next)) groupOf(run, next, endOf);
  }

  /** Gives, in order, every window that still draws on slices. The caller must slide past each. */
  function* sharingWindows(run: WindowRun, from: number): Iterable<TimeWindow> {
    for (let oldest; (oldest = first(slicesOf(run).groups));) {
      const window = grid.firstEndingAfter(Math.max(oldest.window.start, from));
      yield window;
      from = window.end;
    }
  }

  function unshare(run: WindowRun): void {
    for (const window of sharingWindows(run, run.clock.time + run.config.endsEarlyBy)) {
      fill(run, window);
      checkLimits(run);
    }
  }

  function* unfired(run: WindowRun): Iterable<Unfired<unknown>> {
    const { collections, endsEarlyBy } = run.config;
    const slices = slicesOf(run);
    // A step that threw leaves the clock past windows that it never reached, and perhaps the sums half done.
    const passed = run.move ? run.move.reached - 1 : run.clock.time;
    const from = Math.max(slices.sums?.lastWindow.end ?? -Infinity, passed + endsEarlyBy);
    slices.sums = slices.changed.groups = undefined;
    for (const window of sharingWindows(run, from)) {
      slideTo(run, window);
      const own = findGroup(windowsOf(run), window)?.cells;
      for (const { key, count } of assemble(run, window, grid, countsOnly)) {
        const cell = collections.get(own, key);
        if (cell) cell.unfired += count;
        else yield unfiredReport({ key, window }, count);
      }
      slideTo(run, grid.next(window));
    }
    yield* fixedStore.unfired(run);
  }

  const slices: Part<Slices, Iterable<SavedContents>, WindowRun> = {
    name: 'slices',
    empty: () => ({ groups: undefined, sums: undefined, changed: { groups: undefined } }),
    copy: ({ groups, sums, changed }) => ({ groups, sums, changed: { groups: changed.groups } }),
    save: (run) => cellsOn(run, slicesOf(run)).map((cell) => saveContents(run, cell)),
    restore(run, saved = []) {
      for (const each of saved) putCell(run, sliceAt(run, each.start), restoreCell(run, each));
      if (slicesOf(run).groups && !run.config.aggregate?.merge) mismatch('aggregate', 'one with merge', 'one without');
      if (!shares) unshare(run);
    },
  };

  return {
    ...fixedStore,
    parts: [...fixedStore.parts, slices],
    place: shares ? placeInSlice : fixedStore.place,
    onAlarm(run, alarm) {
      if (slicesOf(run).groups && alarm.due !== 'closing') fill(run, alarm.window);
      fixedStore.onAlarm(run, alarm);
    },
    unfired,
    beforeFlush: unshare,
  };
}

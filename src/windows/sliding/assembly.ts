import { first } from '../../collections/tree.js';
import type { Run } from '../../engine/run.js';
import { keepAsSpares } from '../../engine/spares.js';
import type { SlidingGrid } from './sliding-grid.js';
import type { TimeWindow } from '../../time/time-window.js';
import { cellsOn, removeGroup } from '../fixed/groups.js';
import { touching } from '../../collections/spans.js';
import { dropBefore, type Lane, type Merge, movePivot, putSlice, type Total, totalOf } from './lane.js';

/** Each key's total in `window`, by first arrival. Ask for windows in order: lanes keep only what the next needs. */
export function assemble(run: Run, window: TimeWindow, grid: SlidingGrid, merge: Merge): Total[] {
  const next = grid.next(window);
  const { state } = run;
  const { edition } = state;
  const { collections } = run.config;
  const last = state.lanes?.lastWindow;
  let byKey = state.lanes?.byKey;

  const own = (key: unknown, found: Lane | undefined): Lane => {
    if (found?.edition === edition) return found;
    const lane = { edition, key, before: found?.before.slice() ?? [], after: found?.after.slice() ?? [] };
    byKey = collections.set(byKey, key, lane);
    return lane;
  };

  const oldPivot = last ? grid.pivotOf(last) : -Infinity;
  const entering = touching(state.slices, (last?.end ?? -Infinity) + 1, window.end - 1) ?? [];
  for (const slices of [cellsOn(run, 'changedSlices'), ...entering.map((group) => collections.values(group.cells))]) {
    for (const slice of slices) putSlice(own(slice.key, collections.get(byKey, slice.key)), slice, oldPivot, merge);
  }

  const pivot = grid.pivotOf(window);
  const totals: Total[] = [];
  for (const found of collections.values(byKey)) {
    const lane = own(found.key, found);
    if (pivot !== oldPivot) movePivot(lane, pivot, merge);
    totals.push(totalOf(lane, merge));
    if (!dropBefore(lane, next.start)) byKey = collections.delete(byKey, lane.key);
  }
  state.lanes = { byKey, lastWindow: window };
  state.changedSlices = undefined;
  return totals.sort((a, b) => a.arrival - b.arrival);
}

/** Frees the slices before `next`, and says whether any is left in it. */
export function slideTo(run: Run, next: TimeWindow): boolean {
  const { config, state } = run;
  let oldest;
  while ((oldest = first(state.slices)) && oldest.window.start < next.start) {
    const cells = config.collections.values(oldest.cells);
    state.openWindows -= cells.length;
    removeGroup(run, 'slices', oldest);
    keepAsSpares(run, cells);
  }
  const isFilled = oldest !== undefined && oldest.window.start < next.end;
  if (!isFilled) state.lanes = undefined;
  return isFilled;
}

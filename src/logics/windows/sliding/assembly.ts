import { absorbOf, type Aggregate, cloneOf } from '../../../aggregates/aggregate.js';
import type { Table } from '../../../collections/collections.js';
import { touching } from '../../../collections/spans.js';
import { first } from '../../../collections/tree.js';
import type { TimeWindow } from '../../../time/time-window.js';
import { freeCell } from '../../cells/cell.js';
import { cellsOn, removeGroup, type GroupSet } from '../fixed/groups.js';
import type { WindowRun } from '../run.js';
import { dropBefore, type TwoStacks, movePivot, putSlice, type Summing, type Total, totalOf } from './two-stacks.js';
import type { SlidingGrid } from './sliding-grid.js';

/** The stretches of time that sliding windows share. One goes when its last window has ended. */
export interface Slices extends GroupSet {
  /** Running totals over the slices: a cache, which can be dropped at any time. */
  sums: { readonly byKey: Table<TwoStacks>; readonly lastWindow: TimeWindow } | undefined;
  /** Those cells that changed after `sums` took them in. */
  readonly changed: GroupSet;
}

export const slicesOf = ({ state }: WindowRun): Slices => state.parts.slices as Slices;

export const summingBy = (aggregate: Aggregate<never, unknown>): Summing => ({
  copy: cloneOf(aggregate),
  merge: (into, from) => aggregate.merge?.(into, from),
  absorb: absorbOf(aggregate),
  isPure: !aggregate.clone,
});

const nothing = (): undefined => undefined;

/** Leaves totals with only their counts, and runs none of the user's code. */
export const countsOnly: Summing = { copy: nothing, merge: nothing, absorb: nothing, isPure: true };

/** Each key's total in `window`, by first arrival. Ask for windows in order: the stacks keep only what the next needs. */
export function assemble(run: WindowRun, window: TimeWindow, grid: SlidingGrid, summing: Summing): Total[] {
  const next = grid.next(window);
  const shared = slicesOf(run);
  const { edition } = run.state;
  const { collections } = run.config;
  const last = shared.sums?.lastWindow;
  let byKey = shared.sums?.byKey;

  const own = (key: unknown, found: TwoStacks | undefined): TwoStacks => {
    if (found?.edition === edition) return found;
    const stacks = { edition, key, before: found?.before.slice() ?? [], after: found?.after.slice() ?? [] };
    byKey = collections.set(byKey, key, stacks);
    return stacks;
  };

  const oldPivot = last ? grid.pivotOf(last) : -Infinity;
  const entering = touching(shared.groups, (last?.end ?? -Infinity) + 1, window.end - 1);
  for (const slices of [cellsOn(run, shared.changed), ...entering.map((group) => collections.values(group.cells))]) {
    // A slice is empty if the aggregate threw at its first element.
    for (const slice of slices)
      if (slice.count) putSlice(own(slice.key, collections.get(byKey, slice.key)), slice, oldPivot, summing);
  }

  const pivot = grid.pivotOf(window);
  const totals: Total[] = [];
  for (const found of collections.values(byKey)) {
    const stacks = own(found.key, found);
    if (pivot !== oldPivot) movePivot(stacks, pivot, summing);
    totals.push(totalOf(stacks, summing));
    if (!dropBefore(stacks, next.start)) byKey = collections.delete(byKey, stacks.key);
  }
  shared.sums = { byKey, lastWindow: window };
  shared.changed.groups = undefined;
  return totals.sort((a, b) => a.arrival - b.arrival);
}

/** Frees the slices before `next`, and says whether any is left in it. */
export function slideTo(run: WindowRun, next: TimeWindow): boolean {
  const shared = slicesOf(run);
  let oldest;
  while ((oldest = first(shared.groups)) && oldest.window.start < next.start) {
    for (const cell of run.config.collections.values(oldest.cells)) freeCell(run, cell);
    removeGroup(run, shared, oldest);
  }
  const isFilled = oldest !== undefined && oldest.window.start < next.end;
  if (!isFilled) shared.sums = undefined;
  return isFilled;
}

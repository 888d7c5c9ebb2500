import type { Cell } from '../../engine/state.js';

/** The sum of some slices of one key. */
export type Total = Pick<Cell, 'key' | 'contents' | 'count' | 'arrival'>;

/** How accumulators are summed. Both kinds of merge may change their first argument. */
export interface Summing {
  readonly copy: (contents: unknown) => unknown;
  readonly merge: (into: unknown, from: unknown) => unknown;
  /** A merge whose result can be changed again with no effect on `from`. */
  readonly absorb: (into: unknown, from: unknown) => unknown;
  /** Whether merges change nothing, so that keeping a total takes no copy. */
  readonly isPure: boolean;
}

interface Stack {
  readonly slices: Cell[];
  /** `totals[i]` is the sum of slices 0 to i, always taken in that order. Any may be absent, but not the last. */
  readonly totals: (Total | undefined)[];
}

/**
 * One key's slices in a sliding window, as two stacks that grow away from a pivot in time. The window is the sum
 * of their totals, so a pane costs about three merges however many slices it spans.
 */
export interface Lane {
  readonly edition: number;
  readonly key: unknown;
  /** Slices before the pivot. The oldest is on top, to leave first. */
  readonly before: Stack;
  /** Slices from the pivot on. The newest is on top. */
  readonly after: Stack;
}

const copyStack = (stack: Stack | undefined): Stack => ({
  slices: stack?.slices.slice() ?? [],
  totals: stack?.totals.slice() ?? [],
});

/** A copy of the lane, or an empty one, that this edition may change. */
export const laneFor = (edition: number, key: unknown, lane: Lane | undefined): Lane => ({
  edition,
  key,
  before: copyStack(lane?.before),
  after: copyStack(lane?.after),
});

const topOf = <V>(list: readonly V[]): V | undefined => (list.length ? list[list.length - 1] : undefined);

const joined = (below: Total, above: Total, contents: unknown): Total => ({
  key: above.key,
  contents,
  count: below.count + above.count,
  arrival: Math.min(below.arrival, above.arrival),
});

function forgetTotalsFrom({ totals }: Stack, place: number): void {
  while (totals.length > place || (totals.length && !topOf(totals))) totals.pop();
}

/**
 * Sums on from the last total that is known. Each total that is kept costs a copy, which the next straggler would
 * waste, so unless `keepsAll` only the top and the one halfway are. That halves the work for the next window.
 */
function sumUp({ slices, totals }: Stack, { copy, merge, absorb }: Summing, keepsAll: boolean): Total | undefined {
  const top = slices.length - 1;
  const halfway = (totals.length + top) >> 1;
  let total = topOf(totals);
  for (let place = totals.length; place <= top; place++) {
    const slice = slices[place] as Cell;
    const isKept = keepsAll || !total || place === halfway || place === top;
    if (total) {
      const sofar = topOf(totals) ? copy(total.contents) : total.contents;
      total = joined(total, slice, (isKept ? merge : absorb)(sofar, slice.contents));
    } else total = slice;
    totals.push(isKept ? total : undefined);
  }
  return total;
}

/** Adds a slice, or replaces the one with its bounds. Nothing is summed yet, since more may change. */
export function putSlice(lane: Lane, slice: Cell, pivot: number): void {
  const { start } = slice.window;
  const stack = start < pivot ? lane.before : lane.after;
  const direction = start < pivot ? -1 : 1;
  const { slices } = stack;
  let place = slices.length;
  while (place && ((slices[place - 1] as Cell).window.start - start) * direction >= 0) place--;
  if (place === slices.length) slices.push(slice);
  else slices.splice(place, slices[place]?.window.start === start ? 1 : 0, slice);
  forgetTotalsFrom(stack, place);
}

/** Stacks the slices again around a later pivot. Those before the old one have all left by now. */
export function movePivot({ before, after }: Lane, pivot: number, summing: Summing): void {
  const newer: Cell[] = [];
  for (let slice; (slice = after.slices.pop());) (slice.window.start < pivot ? before.slices : newer).push(slice);
  for (let slice; (slice = newer.pop());) after.slices.push(slice);
  forgetTotalsFrom(after, 0);
  // Each of these totals will be on top in its turn.
  sumUp(before, summing, true);
}

/** The lane must not be empty. */
export function totalOf(lane: Lane, summing: Summing): Total {
  const before = sumUp(lane.before, summing, summing.isPure);
  const after = sumUp(lane.after, summing, summing.isPure);
  if (!before || !after) return (after ?? before) as Total;
  return joined(before, after, summing.merge(summing.copy(before.contents), after.contents));
}

/** Drops the slices before `start`, and says whether any is left. */
export function dropBefore({ before, after }: Lane, start: number): boolean {
  for (let top; (top = topOf(before.slices)) && top.window.start < start;) before.slices.pop();
  forgetTotalsFrom(before, before.slices.length);
  return before.slices.length + after.slices.length > 0;
}

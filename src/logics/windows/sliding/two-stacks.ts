import type { WindowCell } from '../state.js';

/** The sum of some slices of one key. */
export type Total = Pick<WindowCell, 'key' | 'contents' | 'count' | 'arrival'>;

/** How accumulators are summed. Both kinds of merge may change their first argument. */
export interface Summing {
  readonly copy: (contents: unknown) => unknown;
  readonly merge: (into: unknown, from: unknown) => unknown;
  /** A merge whose result can be changed again with no effect on `from`. */
  readonly absorb: (into: unknown, from: unknown) => unknown;
  /** Whether merges change nothing, so that keeping a total takes no copy. */
  readonly isPure: boolean;
}

/** A slice, with the total of it and all below it in its stack, taken from the bottom up. A count of 0 is none yet. */
interface Layer extends Total {
  readonly slice: WindowCell;
}

/**
 * One key's slices in a sliding window, as two stacks that grow away from a pivot in time. The window is the sum
 * of their tops, so a pane costs about three merges however many slices it spans.
 */
export interface TwoStacks {
  readonly edition: number;
  readonly key: unknown;
  /** Slices before the pivot. The oldest is on top, to leave first. */
  before: Layer[];
  /** Slices from the pivot on. The newest is on top. */
  after: Layer[];
}

const topOf = (stack: readonly Layer[]): Layer | undefined => (stack.length ? stack[stack.length - 1] : undefined);

const unsummed = (slice: WindowCell): Layer => ({ key: slice.key, contents: undefined, count: 0, arrival: 0, slice });

const layerOf = (below: Total | undefined, above: Total, slice: WindowCell, contents: unknown): Layer => ({
  key: slice.key,
  contents,
  count: (below?.count ?? 0) + above.count,
  arrival: Math.min((below ?? above).arrival, above.arrival),
  slice,
});

const layerOn = (below: Total | undefined, above: Total, slice: WindowCell, { copy, merge }: Summing): Layer =>
  layerOf(below, above, slice, below ? merge(copy(below.contents), above.contents) : above.contents);

function push(stack: Layer[], slice: WindowCell, summing: Summing): void {
  const top = topOf(stack);
  stack.push(top?.count === 0 ? unsummed(slice) : layerOn(top, slice, slice, summing));
}

/** Adds a slice, or replaces the one with its bounds. Sums that it spoils are left for later, as more may change. */
export function putSlice(stacks: TwoStacks, slice: WindowCell, pivot: number, summing: Summing): void {
  const { start } = slice.window;
  const [stack, direction] = start < pivot ? [stacks.before, -1] : [stacks.after, 1];
  let place = stack.length;
  for (let layer; place && ((layer = stack[place - 1] as Layer).slice.window.start - start) * direction >= 0; place--) {
    if (layer.count) stack[place - 1] = unsummed(layer.slice);
  }
  if (place === stack.length) push(stack, slice, summing);
  else stack.splice(place, stack[place]?.slice.window.start === start ? 1 : 0, unsummed(slice));
}

/**
 * The top layer, summed on from the last total that is known. Each total kept on the way costs a copy, which the
 * next straggler would waste, so only the one halfway is kept. That still halves the work for the next window.
 */
function summedTop(stack: Layer[], summing: Summing): Layer | undefined {
  const top = topOf(stack);
  if (top?.count !== 0) return top;
  let from = stack.length - 1;
  while (from && !stack[from - 1]?.count) from--;
  if (summing.isPure) for (const { slice } of stack.splice(from)) push(stack, slice, summing);
  else {
    const halfway = (from + stack.length) >> 1;
    sumRun(stack, from, halfway, summing);
    sumRun(stack, halfway, stack.length, summing);
  }
  return topOf(stack);
}

/** Gives the layer just below `end` its total, with one copy. The layer below `from` has its own. */
function sumRun(stack: Layer[], from: number, end: number, { copy, absorb }: Summing): void {
  if (from === end) return;
  let total = from ? stack[from - 1] : undefined;
  let sum = total && copy(total.contents);
  for (const { slice } of stack.slice(from, end)) {
    sum = total ? absorb(sum, slice.contents) : copy(slice.contents);
    total = layerOf(total, slice, slice, sum);
  }
  stack[end - 1] = total as Layer;
}

/** Stacks the slices again around a later pivot. Those before the old one have all left by now. */
export function movePivot(stacks: TwoStacks, pivot: number, summing: Summing): void {
  const { before, after } = stacks;
  const newer: WindowCell[] = [];
  for (let top; (top = after.pop());) {
    if (top.slice.window.start < pivot) push(before, top.slice, summing);
    else newer.push(top.slice);
  }
  for (const slice of newer.reverse()) push(after, slice, summing);
}

/** They must not both be empty. */
export function totalOf(stacks: TwoStacks, summing: Summing): Total {
  const [before, after] = [summedTop(stacks.before, summing), summedTop(stacks.after, summing)];
  return after && before ? layerOn(before, after, after.slice, summing) : ((after ?? before) as Total);
}

/** Drops the slices before `start`, and says whether any is left. */
export function dropBefore(stacks: TwoStacks, start: number): boolean {
  for (let top; (top = topOf(stacks.before)) && top.slice.window.start < start;) stacks.before.pop();
  return stacks.before.length + stacks.after.length > 0;
}

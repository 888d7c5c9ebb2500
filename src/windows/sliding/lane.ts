import type { Cell } from '../../engine/state.js';

/** The sum of some slices of one key. */
export type Total = Pick<Cell, 'key' | 'contents' | 'count' | 'arrival'>;

/** Merges two accumulators and changes neither. */
export type Merge = (a: unknown, b: unknown) => unknown;

/** A slice, with the total of it and all below it in its stack. */
interface Layer extends Total {
  readonly slice: Cell;
}

/**
 * One key's slices in a sliding window, as two stacks that grow away from a pivot in time. The window is the sum
 * of their tops, so a pane costs about three merges however many slices it spans.
 */
export interface Lane {
  readonly edition: number;
  readonly key: unknown;
  /** Slices before the pivot. The oldest is on top, to leave first. */
  before: Layer[];
  /** Slices from the pivot on. The newest is on top. */
  after: Layer[];
}

const topOf = (stack: readonly Layer[]): Layer | undefined => (stack.length ? stack[stack.length - 1] : undefined);

const layerOf = (below: Total | undefined, above: Total, slice: Cell, merge: Merge): Layer => ({
  key: slice.key,
  contents: below ? merge(below.contents, above.contents) : above.contents,
  count: (below?.count ?? 0) + above.count,
  arrival: Math.min((below ?? above).arrival, above.arrival),
  slice,
});

function push(stack: Layer[], slice: Cell, merge: Merge): void {
  stack.push(layerOf(topOf(stack), slice, slice, merge));
}

/** Adds a slice, or replaces the one with its bounds. Only the layers above it are summed again. */
export function putSlice(lane: Lane, slice: Cell, pivot: number, merge: Merge): void {
  const { start } = slice.window;
  const [stack, direction] = start < pivot ? [lane.before, -1] : [lane.after, 1];
  const lifted: Cell[] = [];
  for (let top; (top = topOf(stack)) && (top.slice.window.start - start) * direction >= 0; stack.pop()) {
    if (top.slice.window.start !== start) lifted.push(top.slice);
  }
  push(stack, slice, merge);
  for (const above of lifted.reverse()) push(stack, above, merge);
}

/** Stacks the slices again around a later pivot. Those before the old one have all left by now. */
export function movePivot(lane: Lane, pivot: number, merge: Merge): void {
  const { before, after } = lane;
  const newer: Cell[] = [];
  for (let top; (top = after.pop());) {
    if (top.slice.window.start < pivot) push(before, top.slice, merge);
    else newer.push(top.slice);
  }
  for (const slice of newer.reverse()) push(after, slice, merge);
}

/** The lane must not be empty. */
export function totalOf(lane: Lane, merge: Merge): Total {
  const [before, after] = [topOf(lane.before), topOf(lane.after)];
  return after && before ? layerOf(before, after, after.slice, merge) : ((after ?? before) as Total);
}

/** Drops the slices before `start`, and says whether any is left. */
export function dropBefore(lane: Lane, start: number): boolean {
  for (let top; (top = topOf(lane.before)) && top.slice.window.start < start;) lane.before.pop();
  return lane.before.length + lane.after.length > 0;
}

import { checkCallbacks, checkPart } from '../options/checks.js';
import type { OverState } from '../options/over-state.js';
import { declaredBy, type Declaring, declaring } from '../options/traits.js';

/** Folds elements `T` into an accumulator `Acc`, and turns that into a pane's value `Out`. */
export interface Aggregate<T, Out, Acc = unknown> extends Declaring<AggregateTraits> {
  /** Checked by snapshots. */
  readonly name?: string;
  /** The accumulator of an empty window. */
  readonly initial: Acc;
  /** Adds one element. */
  readonly add: OverState<[accumulator: Acc, element: T, timestamp: number], Acc> &
    ((accumulator: never, element: T, timestamp: number) => Acc);
  /** Joins two accumulators. Without it, sessions keep their elements and sliding windows share nothing. */
  readonly merge?: OverState<[a: Acc, b: Acc], Acc>;
  /** Gives the pane's value. Default: the accumulator itself. */
  readonly result?: OverState<[accumulator: Acc], Out>;
  /** Promises that the order of elements does not matter, which lets sliding windows share work. */
  readonly commutative?: boolean;
  /** Copies an accumulator. With it, `add` and `merge` may change their first argument; without it they must not. */
  readonly clone?: OverState<[accumulator: Acc], Acc>;
}

export const itself = <A>(value: A): A => value;

export const cloneOf = (aggregate: Aggregate<never, unknown>): ((accumulator: unknown) => unknown) =>
  aggregate.clone?.bind(aggregate) ?? itself;

export const aggregateName = (aggregate: Aggregate<never, unknown>): string => aggregate.name ?? 'custom';

/** The cure for each way of asking for several aggregates at once. */
export const COMBINE = 'name them in one combine({ count: countOf(), total: sumOf(select) })';

export const isAggregate = (value: unknown): boolean => typeof (Object(value) as { add?: unknown }).add === 'function';

export function checkAggregate(caller: string, aggregate: Aggregate<never, unknown>, option = 'aggregate'): void {
  if (!isAggregate(aggregate) && Object.values(Object(aggregate) as object).some(isAggregate)) {
    throw new Error(`${caller}: ${option} holds aggregates, but is none; ${COMBINE}.`);
  }
  checkPart(caller, option, aggregate, 'add', 'countOf()');
  checkCallbacks(caller, aggregate, ['merge', 'result', 'clone']);
}

/** What a built-in aggregate can do beyond its public members. The functions below supply the plain way for the rest. */
export interface AggregateTraits {
  /** The first half of `add`: it reads an element, and may reject it, before any window is touched. */
  readonly select: OverState<[element: unknown], unknown>;
  /** The second half, run for each window on what `select` gave. */
  readonly fold: OverState<[accumulator: unknown, selected: unknown, timestamp: number], unknown>;
  /** What `fold` starts from, where that is not the `initial` that suits an `add` of the user's. */
  readonly start?: unknown;
  /** Gives the accumulator to go on with, such that no later change reaches a result that was handed out. */
  readonly detach?: OverState<[accumulator: unknown, result: unknown], unknown>;
  /** Like `merge`, but the result holds no part of `from` that a later merge into it would change. */
  readonly absorb?: OverState<[into: unknown, from: unknown], unknown>;
  /** Like `merge`, for a caller that gives up both accumulators, so that either may be changed. */
  readonly unite?: OverState<[earlier: unknown, later: unknown, isLaterLarger: boolean], unknown>;
  /** Those of its parts that reach across the edges of windows. */
  readonly readings?: readonly ReadingTrait[];
}

/** An aggregate such as `integralOf`, which a fold of one window's elements cannot give. */
export interface ReadingTrait {
  /** Its slot in each `combine` around it, the outermost first. */
  readonly path: readonly number[];
  /** Adds the mechanism that all readings share to the blueprint of a machine. */
  readonly addTo: OverState<[blueprint: unknown], unknown>;
}

export const readingsOf = (aggregate: Aggregate<never, unknown>): readonly ReadingTrait[] =>
  declaredBy(aggregate, ['add'])?.readings ?? [];

export const halvesOf = (aggregate: Aggregate<unknown, unknown>): AggregateTraits =>
  declaredBy(aggregate, ['add']) ?? { select: itself, fold: aggregate.add.bind(aggregate) };

export const initialOf = (aggregate: Aggregate<never, unknown>): unknown =>
  declaredBy(aggregate, ['add', 'initial'])?.start ?? aggregate.initial;

export function detachOf(aggregate: Aggregate<never, unknown>): NonNullable<AggregateTraits['detach']> {
  const clone = cloneOf(aggregate);
  return (
    declaredBy(aggregate, ['add', 'result', 'clone'])?.detach ??
    // An object may be, or hold part of, the accumulator.
    ((accumulator, result) => (Object(result) === result ? clone(accumulator) : accumulator))
  );
}

export function absorbOf(aggregate: Aggregate<never, unknown>): NonNullable<AggregateTraits['absorb']> {
  const clone = cloneOf(aggregate);
  return (
    declaredBy(aggregate, ['add', 'merge', 'clone'])?.absorb ?? ((into, from) => aggregate.merge?.(into, clone(from)))
  );
}

export function uniteOf(aggregate: Aggregate<never, unknown>): NonNullable<AggregateTraits['unite']> {
  // A merge in place costs as much as its second argument holds, so the smaller goes there where order is free.
  const maySwap = aggregate.commutative && aggregate.clone;
  return (
    declaredBy(aggregate, ['merge', 'commutative', 'clone'])?.unite ??
    ((earlier, later, isLaterLarger) =>
      maySwap && isLaterLarger ? aggregate.merge?.(later, earlier) : aggregate.merge?.(earlier, later))
  );
}

/** Builds an aggregate whose `add` is its two halves. */
export const inHalves = <T, Out, Acc, Selected>(
  traits: Pick<AggregateTraits, 'detach' | 'absorb' | 'unite' | 'readings'> & {
    readonly select: (element: T) => Selected;
    readonly fold: (accumulator: Acc, selected: Selected, timestamp: number) => Acc;
  },
  members: Omit<Aggregate<T, Out, Acc>, 'add'>,
): Aggregate<T, Out, Acc> =>
  declaring(traits, {
    ...members,
    add: (accumulator: Acc, element: T, timestamp: number) =>
      traits.fold(accumulator, traits.select(element), timestamp),
  });

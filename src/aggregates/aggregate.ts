import { checkCallbacks, checkPart } from '../options/checks.js';
import type { OverState } from '../options/over-state.js';
import { declaredBy, type Declaring } from '../options/traits.js';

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

const itself = <A>(value: A): A => value;

export const cloneOf = (aggregate: Aggregate<never, unknown>): ((accumulator: unknown) => unknown) =>
  aggregate.clone?.bind(aggregate) ?? itself;

export const aggregateName = (aggregate: Aggregate<never, unknown>): string => aggregate.name ?? 'custom';

export function checkAggregate(caller: string, aggregate: Aggregate<never, unknown>, option = 'aggregate'): void {
  checkPart(caller, option, aggregate, 'add', 'countOf()');
  checkCallbacks(caller, aggregate, ['merge', 'result', 'clone']);
}

/** `add` in two halves, so that an element is read, and perhaps rejected, before it touches any window. */
export interface AggregateTraits {
  /** Takes what `fold` needs from an element. It may throw an `InvalidElementError`. */
  readonly select: OverState<[element: unknown], unknown>;
  readonly fold: OverState<[accumulator: unknown, selected: unknown, timestamp: number], unknown>;
}

export const halvesOf = (aggregate: Aggregate<unknown, unknown>): AggregateTraits =>
  declaredBy(aggregate, ['add']) ?? { select: itself, fold: aggregate.add.bind(aggregate) };

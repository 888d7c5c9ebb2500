import { from, map, type ObservableInput, type OperatorFunction } from 'rxjs';
import type { JoinElement } from '../../src/input/side.js';
import {
  AS_OF,
  type AsOf,
  INTERVAL,
  type Interval,
  JOIN_OPTIONS,
  joinBlueprint,
  type Joined,
  type JoinedAsOf,
  type JoinKind,
  type JoinOptions,
  type Unmatched,
} from '../../src/machine/index.js';
import { checkOptions } from '../../src/options/checks.js';
import { observe } from '../driver/chain.js';
import { checkNotifier, type HostOptions, type WatermarkSignals } from '../options.js';
import { KEYED_HOST_OPTIONS, orderedPlan } from './plan.js';

/** The options of both joins. They need `watermark`, `watermarks` or both. */
export type JoinOperatorOptions<L, R, K> = JoinOptions<L, R, K> & HostOptions<JoinElement<L, R>, K> & WatermarkSignals;

function join<L, Out>(
  caller: string,
  kind: JoinKind,
  other: ObservableInput<unknown>,
  given: WatermarkSignals,
): OperatorFunction<L, Out> {
  checkNotifier(caller, 'the first argument', other, 'pass the right side as an Observable, and then the options');
  checkOptions(caller, given, [...kind.options, ...JOIN_OPTIONS, ...KEYED_HOST_OPTIONS]);
  const plan = orderedPlan(given, (options) => joinBlueprint(caller, kind, options));
  const right = from(other).pipe(map((value) => ({ right: value })));
  return (source) => observe({ ...plan, source: source.pipe(map((value) => ({ left: value }))), right });
}

/**
 * Pairs the elements of two streams that have one key and lie close in event time, such as an order and its payment.
 * A pair leaves as soon as both have come. With `unmatched`, it also reports the elements that found no partner.
 */
export function joinByEventTime<L, R, K = undefined, U extends Unmatched = never>(
  right: ObservableInput<R>,
  options: JoinOperatorOptions<L, NoInfer<R>, K> & Interval<U>,
): OperatorFunction<L, Joined<NoInfer<K>, L, NoInfer<R>, NoInfer<U>>> {
  return join('joinByEventTime', INTERVAL, right, options);
}

/**
 * Gives each element the right one that was in force at its time, such as a trade's quote. Unlike `withLatestFrom`,
 * it goes by timestamps and keys, and not by which arrived first.
 */
export function joinAsOf<L, R, K = undefined>(
  right: ObservableInput<R>,
  options: JoinOperatorOptions<L, NoInfer<R>, K> & AsOf,
): OperatorFunction<L, JoinedAsOf<NoInfer<K>, L, NoInfer<R>>> {
  return join('joinAsOf', AS_OF, right, options);
}

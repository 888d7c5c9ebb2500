import type { OperatorFunction } from 'rxjs';
import {
  type AnyState,
  type Emitted,
  type EndAnswer,
  PROCESS,
  type ProcessAnswer,
  type ProcessCallbacks,
  type Processed,
} from '../../src/machine/index.js';
import { observe } from '../driver/chain.js';
import { type KeyedOperatorOptions, keyedPlan } from './plan.js';

/**
 * Runs a reducer for each key, over its elements in timestamp order, with a deadline in event time. Unlike `groupBy` with
 * `scan`, it gives the same results in whatever order the elements arrive, and forgets a key that needs no state.
 */
export function processByEventTime<
  T,
  K = undefined,
  S extends AnyState = AnyState,
  A extends ProcessAnswer<S> = never,
  B extends ProcessAnswer<S> = never,
  C extends EndAnswer = never,
>(
  options: KeyedOperatorOptions<T, K> & ProcessCallbacks<NoInfer<T>, NoInfer<K>, S, A, B, C>,
): OperatorFunction<T, Processed<NoInfer<K>, NoInfer<Emitted<A | B | C>>>> {
  const plan = keyedPlan('processByEventTime', PROCESS, options);
  return (source) => observe({ ...plan, source });
}

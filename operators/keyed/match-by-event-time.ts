import type { OperatorFunction } from 'rxjs';
import { type Match, MATCH, type MatchStep, type Outcome, type Pattern } from '../../src/machine/index.js';
import { observe } from '../driver/chain.js';
import { type KeyedOperatorOptions, keyedPlan } from './plan.js';

/**
 * Finds steps that follow each other in time for one key, such as an order and its payment, or reports that they did not.
 */
export function matchByEventTime<
  T,
  K = undefined,
  const Steps extends readonly MatchStep<T>[] = readonly MatchStep<T>[],
  O extends Outcome = 'matched',
>(
  options: KeyedOperatorOptions<T, K> & Pattern<NoInfer<T>, Steps, O>,
): OperatorFunction<T, Match<NoInfer<K>, T, NoInfer<O>, NoInfer<Steps>>> {
  const plan = keyedPlan('matchByEventTime', MATCH, options);
  return (source) => observe({ ...plan, source });
}

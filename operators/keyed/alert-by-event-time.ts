import type { OperatorFunction } from 'rxjs';
import { type Alert, ALERT, type AlertCondition } from '../../src/machine/index.js';
import { observe } from '../driver/chain.js';
import { type KeyedOperatorOptions, keyedPlan } from './plan.js';

/**
 * Reports when a condition has lasted for a key, and when it is over. It fires on time with no need of another element.
 */
export function alertByEventTime<T, K = undefined>(
  options: KeyedOperatorOptions<T, K> & AlertCondition<NoInfer<T>>,
): OperatorFunction<T, Alert<NoInfer<K>, T>> {
  const plan = keyedPlan('alertByEventTime', ALERT, options);
  return (source) => observe({ ...plan, source });
}

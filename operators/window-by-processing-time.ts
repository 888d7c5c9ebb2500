import type { OperatorFunction } from 'rxjs';
import { type Pane, WINDOW_OPTIONS, windowBlueprint } from '../src/machine/index.js';
import { checkOptions } from '../src/options/checks.js';
import { observe } from './driver/chain.js';
import { OPERATOR_OPTIONS, type OperatorOptions, OPERATORS_BY_OPTION, planOf } from './options.js';

/** The options of `windowByProcessingTime`. */
export type WindowByProcessingTimeOptions<T, K> = OperatorOptions<T, K>;

const CALLER = 'windowByProcessingTime';

/**
 * Groups elements into windows by the time at which they arrive. Unlike `bufferTime`, its windows line up with the
 * clock, it emits no empty ones, and it holds no timer while none is open.
 */
export function windowByProcessingTime<T, K = undefined>(
  options: WindowByProcessingTimeOptions<T, K>,
): OperatorFunction<T, Pane<K, readonly T[]>> {
  checkOptions(CALLER, options, [...WINDOW_OPTIONS, ...OPERATOR_OPTIONS], OPERATORS_BY_OPTION);
  const plan = planOf(windowBlueprint(CALLER, 'processing', options), options);
  return (source) => observe({ ...plan, source });
}

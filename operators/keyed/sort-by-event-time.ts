import type { MonoTypeOperatorFunction } from 'rxjs';
import { KEYED_OPTIONS, SORT } from '../../src/machine/index.js';
import { checkOptions } from '../../src/options/checks.js';
import { observe } from '../driver/chain.js';
import { KEYED_HOST_OPTIONS, type KeyedOperatorOptions, keyedPlan } from './plan.js';

/**
 * Emits the elements themselves in timestamp order, each once the watermark has reached it. For windows, use
 * `withOrder`: a second operator after this one would keep a time of its own.
 */
export function sortByEventTime<T>(
  options: Omit<KeyedOperatorOptions<T, undefined>, 'key'>,
): MonoTypeOperatorFunction<T> {
  checkOptions('sortByEventTime', options, [...KEYED_OPTIONS.filter((name) => name !== 'key'), ...KEYED_HOST_OPTIONS]);
  const plan = keyedPlan<T, undefined>('sortByEventTime', SORT, options);
  return (source) =>
    observe({ ...plan, source, refuses: { withDelivery: 'use processByEventTime, and emit each element' } });
}

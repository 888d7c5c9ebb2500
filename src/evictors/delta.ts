import { checkFunction, checkThreshold, unusedArguments } from '../options/checks.js';
import { checkEvictorOptions, type Evictor, evictorOf, type EvictorOptions } from './evictor.js';

/** Removes each element whose `delta(element, last)` is `threshold` or more, where `last` is the last to arrive. */
export function deltaEvictor<T>(
  threshold: number,
  delta: (element: T, last: T) => number,
  options: EvictorOptions = {},
): Evictor<T> {
  checkThreshold('deltaEvictor', threshold);
  checkFunction('deltaEvictor', 'delta', delta);
  checkEvictorOptions('deltaEvictor', options);
  const warnings = unusedArguments('deltaEvictor', arguments, 3);
  return evictorOf<T>(options, {}, warnings, (elements) => {
    const last = elements[elements.length - 1];
    // Written so that a delta of NaN removes nothing.
    return last ? elements.filter(({ value }) => !(delta(value, last.value) >= threshold)) : elements;
  });
}

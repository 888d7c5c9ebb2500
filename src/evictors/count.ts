import { checkCount, unusedArguments } from '../options/checks.js';
import { checkEvictorOptions, type Evictor, evictorOf, type EvictorOptions } from './evictor.js';

/** Keeps the last `n` elements to arrive. */
export function countEvictor<T = unknown>(n: number, options: EvictorOptions = {}): Evictor<T> {
  checkCount('countEvictor', 'n', n, 0);
  checkEvictorOptions('countEvictor', options);
  const warnings = unusedArguments('countEvictor', arguments, 2);
  return evictorOf<T>(options, { keepsLast: n }, warnings, (elements) =>
    elements.slice(Math.max(elements.length - n, 0)),
  );
}

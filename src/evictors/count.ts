import { checkCount } from '../options/checks.js';
import { type Evictor, evictorOf, type EvictorOptions, keepingLast } from './evictor.js';

/** Keeps the last `n` elements to arrive. */
export function countEvictor<T = unknown>(n: number, options: EvictorOptions = {}): Evictor<T> {
  checkCount('countEvictor', 'n', n, 0);
  return evictorOf<T>(
    'countEvictor',
    options,
    keepingLast(n, (elements) => (elements.length > n ? elements.slice(elements.length - n) : elements)),
  );
}

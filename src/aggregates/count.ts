import { checkFunction } from '../options/checks.js';
import type { Aggregate } from './aggregate.js';

/** The number of elements. */
export const countOf = <T = unknown>(): Aggregate<T, number, number> => ({
  name: 'countOf',
  initial: 0,
  add: (count) => count + 1,
  merge: (a, b) => a + b,
  commutative: true,
});

/** The number of different values, compared as in `Set`. It is exact, so it keeps every one. */
export function countDistinctOf<T>(select: (element: T) => unknown): Aggregate<T, number> {
  checkFunction('countDistinctOf', 'select', select);
  const aggregate: Aggregate<T, number, Set<unknown>> = {
    name: 'countDistinctOf',
    initial: new Set(),
    add: (seen, element) => seen.add(select(element)),
    merge(a, b) {
      for (const value of b) a.add(value);
      return a;
    },
    result: (seen) => seen.size,
    clone: (seen) => new Set(seen),
    commutative: true,
  };
  return aggregate;
}

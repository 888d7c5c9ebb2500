import { checkFunction } from '../options/checks.js';
import { type Aggregate, inHalves } from './aggregate.js';
import { copyDistinct, type Distinct, placeOf } from './distinct.js';

/** The number of elements. */
export const countOf = <T = unknown>(): Aggregate<T, number, number> => ({
  name: 'countOf',
  initial: 0,
  add: (count) => count + 1,
  merge: (a, b) => a + b,
  commutative: true,
});

function include(seen: Distinct, value: unknown): Distinct {
  placeOf(seen, value);
  return seen;
}

const union = (a: Distinct, b: Distinct): Distinct => b.reduce(include, a);

/** The number of different values, compared as in `Set`. It is exact, so it keeps every one. */
export function countDistinctOf<T>(select: (element: T) => unknown): Aggregate<T, number> {
  checkFunction('countDistinctOf', 'select', select);
  return inHalves<T, number, Distinct, unknown>(
    { select, fold: include, absorb: union },
    {
      name: 'countDistinctOf',
      initial: [],
      merge: union,
      result: (seen) => seen.length,
      clone: copyDistinct,
      commutative: true,
    },
  );
}

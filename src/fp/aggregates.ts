import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type { Semigroup } from 'fp-ts/lib/Semigroup.js';
import type { Aggregate } from '../aggregates/aggregate.js';
import { joining } from '../aggregates/folding.js';
import { checkFunction, checkPart } from '../options/checks.js';

/** Concatenates a value of each element with an fp-ts `Monoid`, in arrival order; sessions that merge join whole. */
export function fromMonoid<T, V>(monoid: Monoid<V>, select: (element: T) => NoInfer<V>): Aggregate<T, V, V> {
  checkPart('fromMonoid', 'monoid', monoid, 'concat', 'MonoidSum, with concat and empty');
  checkFunction('fromMonoid', 'select', select);
  return {
    name: 'fromMonoid',
    initial: monoid.empty,
    add: (sum: V, element: T) => monoid.concat(sum, select(element)),
    merge: (a, b) => monoid.concat(a, b),
  };
}

/** Concatenates a value of each element with an fp-ts `Semigroup`, as `fromMonoid` does. */
export function fromSemigroup<T, V>(semigroup: Semigroup<V>, select: (element: T) => NoInfer<V>): Aggregate<T, V> {
  checkPart('fromSemigroup', 'semigroup', semigroup, 'concat', 'SemigroupSum, with concat');
  checkFunction('fromSemigroup', 'select', select);
  return joining<T, V>('fromSemigroup', select, (a, b) => semigroup.concat(a, b));
}

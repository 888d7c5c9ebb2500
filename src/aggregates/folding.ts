import { copyList } from '../collections/copy-list.js';
import { checkFunction } from '../options/checks.js';
import { isObject } from '../options/show.js';
import type { Aggregate } from './aggregate.js';

function shallowCopy(value: unknown): unknown {
  if (!isObject(value)) return value;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (Array.isArray(value)) return copyList(value);
  if (prototype === Set.prototype) return new Set(value as Set<unknown>);
  if (prototype === Map.prototype) return new Map(value as Map<unknown, unknown>);
  if (prototype === null) return Object.assign(Object.create(null), value);
  return Object.getPrototypeOf(prototype) === null ? { ...value } : value;
}

/**
 * Folds the elements in arrival order. If the accumulator is an array, a plain object, a `Set` or a `Map`, `fold` may
 * change it, though not what is nested in it.
 */
export function folding<T, Acc>(initial: Acc, fold: (accumulator: Acc, element: T) => Acc): Aggregate<T, Acc, Acc> {
  checkFunction('folding', 'fold', fold);
  return {
    name: 'folding',
    initial,
    add: (accumulator: Acc, element: T) => fold(accumulator, element),
    clone: shallowCopy as (accumulator: Acc) => Acc,
  };
}

/** Joins selected values with a pure, associative function. */
export function joining<T, V>(name: string, select: (element: T) => V, join: (a: V, b: V) => V): Aggregate<T, V> {
  const aggregate: Aggregate<T, V, { readonly value: V } | null> = {
    name,
    initial: null,
    add: (held, element) => ({ value: held ? join(held.value, select(element)) : select(element) }),
    merge: (a, b) => (a && b ? { value: join(a.value, b.value) } : (a ?? b)),
    result: (held) => held?.value as V,
  };
  return aggregate;
}

/** Reduces the elements to one, in arrival order. `reduce` must be pure, and associative if sessions are to merge. */
export function reducing<T>(reduce: (a: T, b: T) => T): Aggregate<T, T> {
  checkFunction('reducing', 'reduce', reduce);
  return joining('reducing', (element: T) => element, reduce);
}

import { hiddenContentsOf, isObject } from '../report/values.js';

/** Structural equality. A `Set` or `Map` may hold its entries in any order. */
export function deepEqual(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (a instanceof Date) return Object.is(Number(a), Number(b));
  if (a instanceof Set || a instanceof Map) return sameInAnyOrder([...a], [...(b as Iterable<unknown>)]);
  if (hiddenContentsOf(a) !== hiddenContentsOf(b)) return false;
  // Own names include an array's length and an error's message; only its stack is beside the point.
  const namesOf = (value: object): string[] =>
    Object.getOwnPropertyNames(value).filter((name) => !(value instanceof Error && name === 'stack'));
  const names = namesOf(a);
  return (
    sameInAnyOrder(names.sort(), namesOf(b).sort()) &&
    names.every((name) => deepEqual(Reflect.get(a, name), Reflect.get(b, name)))
  );
}

function sameInAnyOrder(items: readonly unknown[], others: unknown[]): boolean {
  for (const item of items) {
    const index = others.findIndex((other) => deepEqual(item, other));
    if (index < 0) return false;
    others.splice(index, 1);
  }
  return !others.length;
}

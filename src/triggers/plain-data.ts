import { isObject } from '../options/show.js';

/** Structural equality of trigger states. */
export function samePlainData(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || a.constructor !== b.constructor) return false;
  if (a instanceof Date) return Number(a) === Number(b);
  if (a instanceof Map || a instanceof Set) return samePlainData([...a], [...(b as Iterable<unknown>)]);
  const names = Object.keys(a) as (keyof typeof a)[];
  return names.length === Object.keys(b).length && names.every((name) => samePlainData(a[name], b[name]));
}

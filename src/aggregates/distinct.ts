import { copyList } from '../collections/copy-list.js';

/** Different values, compared as in `Set`, in order of arrival. It is an array because stores accept only plain data. */
export type Distinct = unknown[];

/** Up to this length, a search is cheaper than keeping an index. */
const SHORT = 32;

/** Where each value of a long list stands. Only a cache: what it lacks is read from the list again. */
const indexes = new WeakMap<Distinct, Map<unknown, number>>();

function indexOf(values: Distinct): Map<unknown, number> {
  let index = indexes.get(values);
  if (!index) indexes.set(values, (index = new Map<unknown, number>()));
  for (let place = index.size; place < values.length; place++) index.set(values[place], place);
  return index;
}

/** The place of `value` in the list, to whose end it is added if it is new. */
export function placeOf(values: Distinct, value: unknown): number {
  // An array's own search never finds NaN.
  const isSearchable = values.length <= SHORT && !Number.isNaN(value);
  const place = isSearchable ? values.indexOf(value) : (indexOf(values).get(value) ?? -1);
  return place < 0 ? values.push(value) - 1 : place;
}

/** It also takes the `Set` that a version 1 snapshot holds. */
export function copyDistinct(values: Distinct): Distinct {
  const copy = Array.isArray(values) ? copyList(values) : [...(values as Set<unknown>)];
  const index = indexes.get(values);
  // It is nearly always the copy that goes on growing, so it takes the index over and nothing is hashed again.
  if (index) {
    indexes.delete(values);
    indexes.set(copy, index);
  }
  return copy;
}

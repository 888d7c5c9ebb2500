import { rejectElement } from './invalid-element.js';

/** What `thenBy` gives, to order elements that have the same timestamp. */
export type Tie = number | bigint | string;

export function toTie(caller: string, value: unknown): Tie {
  const isTie =
    typeof value === 'string' || typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value));
  return isTie ? value : rejectElement(caller, 'thenBy', value, 'return a number, a bigint or a string');
}

/** Numbers come before strings, since `<` gives no order between the two. */
export const compareTies = (a: Tie, b: Tie): number =>
  Number(typeof a === 'string') - Number(typeof b === 'string') || (a < b ? -1 : a > b ? 1 : 0);

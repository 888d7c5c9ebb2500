import { checkFunction, refuse } from '../options/checks.js';
import { declaring } from '../options/traits.js';
import type { Aggregate } from './aggregate.js';

type Select<T> = (element: T) => number;

/** Text would be joined rather than added, and a missing field would spoil the whole window, with no word of why. */
const asNumber = (caller: string, value: unknown): number =>
  typeof value === 'number'
    ? value
    : refuse(caller, 'the selected value', value, 'return a number, or filter such elements out');

function numeric<T>(
  name: string,
  initial: number,
  merge: (a: number, b: number) => number,
  select: Select<T>,
): Aggregate<T, number, number> {
  checkFunction(name, 'select', select);
  const lift = (element: T): number => asNumber(name, select(element));
  const add = (sofar: number, element: T): number => merge(sofar, lift(element));
  return declaring(
    { select: lift, fold: (sofar: number, value: number) => merge(sofar, value) },
    { name, initial, add, merge, commutative: true },
  );
}

const plus = (a: number, b: number): number => a + b;

/** The sum of a number in each element. */
export const sumOf = <T>(select: (element: T) => number): Aggregate<T, number, number> =>
  numeric('sumOf', 0, plus, select);

/** The least of a number in each element. */
export const minOf = <T>(select: (element: T) => number): Aggregate<T, number, number> =>
  numeric('minOf', Infinity, Math.min, select);

/** The greatest of a number in each element. */
export const maxOf = <T>(select: (element: T) => number): Aggregate<T, number, number> =>
  numeric('maxOf', -Infinity, Math.max, select);

/** The arithmetic mean of a number in each element. */
export function meanOf<T>(select: (element: T) => number): Aggregate<T, number> {
  checkFunction('meanOf', 'select', select);
  const aggregate: Aggregate<T, number, { readonly sum: number; readonly count: number }> = {
    name: 'meanOf',
    initial: { sum: 0, count: 0 },
    add: ({ sum, count }, element) => ({ sum: sum + asNumber('meanOf', select(element)), count: count + 1 }),
    merge: (a, b) => ({ sum: a.sum + b.sum, count: a.count + b.count }),
    result: ({ sum, count }) => sum / count,
    commutative: true,
  };
  return aggregate;
}

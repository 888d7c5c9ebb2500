import { reject } from '../input/invalid-element.js';
import { checkFunction } from '../options/checks.js';
import { declaring } from '../options/traits.js';
import { type Aggregate, inHalves } from './aggregate.js';

/** Gives a number of an element. `null`, `undefined` and `NaN` are missing values, and are skipped. */
export type SelectNumber<T> = (element: T) => number | null | undefined;

/** Wraps `select` so that every missing value is `NaN`. Text is rejected, as `+` would join it with no word of why. */
export function numberReader<T>(caller: string, select: SelectNumber<T>): (element: T) => number {
  checkFunction(caller, 'select', select);
  return (element) => {
    const value: unknown = select(element) ?? NaN;
    return typeof value === 'number'
      ? value
      : reject(caller, 'the selected value', value, 'return a number, or null for a missing value');
  };
}

/** The sum of a number in each element. Missing values are skipped, and with none left it is 0. */
export const sumOf = <T>(select: SelectNumber<T>): Aggregate<T, number, number> =>
  inHalves<T, number, number, number>(
    { select: numberReader('sumOf', select), fold: (sum, value) => (Number.isNaN(value) ? sum : sum + value) },
    { name: 'sumOf', initial: 0, merge: (a, b) => a + b, commutative: true },
  );

const lesser = (a: number, b: number): number => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math.min(a, b));
const greater = (a: number, b: number): number => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math.max(a, b));

/**
 * `NaN` stands for no value yet, since an infinity is a value. An `add` of the user's, such as `v > max ? v : max`,
 * would never get past that, so the public `initial` is the infinity that every number beats.
 */
function extreme<T>(
  name: string,
  pick: typeof lesser,
  initial: number,
  given: SelectNumber<T>,
): Aggregate<T, number, number> {
  const select = numberReader(name, given);
  function add(held: number, element: T): number {
    const value = select(element);
    return held === initial ? value : pick(held, value);
  }
  return declaring({ select, fold: pick, start: NaN }, { name, initial, add, merge: pick, commutative: true });
}

/** The least of a number in each element. Missing values are skipped, and with none left it is `NaN`. */
export const minOf = <T>(select: SelectNumber<T>): Aggregate<T, number, number> =>
  extreme('minOf', lesser, Infinity, select);

/** The greatest of a number in each element. Missing values are skipped, and with none left it is `NaN`. */
export const maxOf = <T>(select: SelectNumber<T>): Aggregate<T, number, number> =>
  extreme('maxOf', greater, -Infinity, select);

/** The arithmetic mean of a number in each element. Missing values are skipped, and with none left it is `NaN`. */
export const meanOf = <T>(select: SelectNumber<T>): Aggregate<T, number> =>
  inHalves<T, number, { readonly sum: number; readonly count: number }, number>(
    {
      select: numberReader('meanOf', select),
      fold: (total, value) => (Number.isNaN(value) ? total : { sum: total.sum + value, count: total.count + 1 }),
    },
    {
      name: 'meanOf',
      initial: { sum: 0, count: 0 },
      merge: (a, b) => ({ sum: a.sum + b.sum, count: a.count + b.count }),
      result: ({ sum, count }) => sum / count,
      commutative: true,
    },
  );

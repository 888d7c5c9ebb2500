import { checkFlag, checkOptions } from '../options/checks.js';
import { type Aggregate, inHalves } from './aggregate.js';
import { numberReader, type SelectNumber } from './numeric.js';

/** The options of `stddevOf`. */
export interface StddevOptions {
  /** Divides by n − 1, for values that are a sample of more. Default `false`. */
  readonly sample?: boolean;
}

/** Snapshots hold these fields. */
interface Spread {
  readonly count: number;
  /** One of the values. The mean is measured from it, so that large values with small differences lose no digits. */
  readonly origin: number;
  readonly mean: number;
  /** The sum of the squared distances from the mean. */
  readonly squares: number;
}

/** The update of Chan, Golub and LeVeque, which unlike a difference of two sums is never negative. */
function merge(a: Spread, b: Spread): Spread {
  if (!a.count) return b;
  if (!b.count) return a;
  const count = a.count + b.count;
  const distance = b.origin - a.origin + (b.mean - a.mean);
  const move = (distance * b.count) / count;
  return { count, origin: a.origin, mean: a.mean + move, squares: a.squares + b.squares + distance * move * a.count };
}

const fold = (spread: Spread, value: number): Spread =>
  Number.isNaN(value) ? spread : merge(spread, { count: 1, origin: value, mean: 0, squares: 0 });

/**
 * The standard deviation of a number in each element. Missing values are skipped. It is `NaN` with none left, with an
 * infinity among them, and for a `sample` of one.
 */
export function stddevOf<T>(select: SelectNumber<T>, options: StddevOptions = {}): Aggregate<T, number> {
  checkOptions('stddevOf', options, ['sample']);
  checkFlag('stddevOf', 'sample', options.sample);
  const fewer = options.sample ? 1 : 0;
  return inHalves<T, number, Spread, number>(
    { select: numberReader('stddevOf', select), fold },
    {
      name: 'stddevOf',
      initial: { count: 0, origin: 0, mean: 0, squares: 0 },
      merge,
      result: ({ count, origin, mean, squares }) =>
        count > fewer && Number.isFinite(origin + mean) ? Math.sqrt(squares / (count - fewer)) : NaN,
      commutative: true,
    },
  );
}

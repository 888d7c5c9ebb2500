import { copyList } from '../collections/copy-list.js';
import { refuse } from '../options/checks.js';
import { type Aggregate, inHalves, itself } from './aggregate.js';
import { atRank, type Histogram, merged, record } from './histogram.js';
import { numberReader, type SelectNumber } from './numeric.js';

const MAX_EXACT = 128;

/** Up to `MAX_EXACT` values are kept as they are. Beyond that, all of them are in the histogram instead. */
interface Sample {
  count: number;
  exact: number[];
  histogram: Histogram;
}

function settle(sample: Sample): Sample {
  if (sample.count > MAX_EXACT) for (const value of sample.exact.splice(0)) record(sample.histogram, value);
  return sample;
}

function fold(sample: Sample, selected: number): Sample {
  if (Number.isNaN(selected)) return sample;
  // Adding zero turns -0 into 0, which it equals.
  const value = selected + 0;
  sample.count++;
  if (sample.histogram.length) record(sample.histogram, value);
  else if (sample.exact.push(value) > MAX_EXACT) settle(sample);
  return sample;
}

function merge(a: Sample, b: Sample): Sample {
  a.count += b.count;
  a.exact.push(...b.exact);
  if (b.histogram.length) a.histogram = merged(a.histogram, b.histogram);
  return settle(a);
}

/** ⌈q × count⌉, or 1 for a `q` of 0. The product alone can land too high: 0.07 × 100 is 7.000000000000001. */
function rankOf(q: number, count: number): number {
  const rank = Math.ceil(q * count);
  return Math.max(1, (rank - 1) / count >= q ? rank - 1 : rank);
}

function quantilesOf({ count, exact, histogram }: Sample, fractions: readonly number[]): number[] {
  if (histogram.length) return fractions.map((q) => atRank(histogram, rankOf(q, count)));
  const sorted = new Float64Array(exact).sort();
  return fractions.map((q) => sorted[rankOf(q, count) - 1] ?? NaN);
}

const isFraction = (q: unknown): q is number => typeof q === 'number' && q >= 0 && q <= 1;

/**
 * The value of rank ⌈q × n⌉ among a number of each element, so 0.5 gives the median and 0.95 the 95th percentile.
 * It is exact up to 128 values, and within 1% beyond, in memory that does not grow with their number.
 * Missing values are skipped, and with none left it is `NaN`.
 */
export function quantileOf<T>(q: number, select: SelectNumber<T>): Aggregate<T, number>;
/** Several quantiles for the cost of one, in the order given. */
export function quantileOf<T, const Q extends readonly number[]>(
  q: Q,
  select: SelectNumber<T>,
): Aggregate<T, { -readonly [I in keyof Q]: number }>;
export function quantileOf<T>(q: number | readonly number[], select: SelectNumber<T>): Aggregate<T, unknown> {
  const fractions = [q].flat();
  if (!fractions.length || !fractions.every(isFraction)) {
    refuse('quantileOf', 'q', q, 'use a number from 0 to 1, such as 0.95, or an array of them');
  }
  return inHalves<T, unknown, Sample, number>(
    { select: numberReader('quantileOf', select), fold, detach: itself, absorb: merge },
    {
      name: 'quantileOf',
      initial: { count: 0, exact: [], histogram: [] },
      merge,
      result(sample) {
        const quantiles = quantilesOf(sample, fractions);
        return typeof q === 'number' ? quantiles[0] : quantiles;
      },
      clone: ({ count, exact, histogram }) => ({ count, exact: copyList(exact), histogram: copyList(histogram) }),
      commutative: true,
    },
  );
}

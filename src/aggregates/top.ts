import { copyList } from '../collections/copy-list.js';
import { toKey } from '../input/key.js';
import { checkCount, checkFunction } from '../options/checks.js';
import { type Aggregate, inHalves, itself } from './aggregate.js';
import { copyDistinct, type Distinct, placeOf } from './distinct.js';

/** `counts[i]` is how often `values[i]` came. */
interface Tally {
  readonly values: Distinct;
  readonly counts: number[];
}

interface Ranked<V> {
  value: V;
  count: number;
}

function countIn(tally: Tally, value: unknown, times: number): Tally {
  // Zero and minus zero are one value, which must look the same whichever came first.
  const place = placeOf(tally.values, value === 0 ? 0 : value);
  tally.counts[place] = (tally.counts[place] ?? 0) + times;
  return tally;
}

const merge = (a: Tally, b: Tally): Tally =>
  b.counts.reduce((tally, count, place) => countIn(tally, b.values[place], count), a);

const byCodeUnits = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** The type settles 1 against '1', so that the order of arrival never shows. */
const byRank = (a: Ranked<unknown>, b: Ranked<unknown>): number =>
  b.count - a.count || byCodeUnits(String(a.value), String(b.value)) || byCodeUnits(typeof a.value, typeof b.value);

/** Sorts only a short list of contenders, however many values there are. */
function commonest<V>({ values, counts }: Tally, n: number): Ranked<V>[] {
  const contenders: Ranked<V>[] = [];
  let toBeat: Ranked<V> | undefined;
  counts.forEach((count, place) => {
    const entry = { value: values[place] as V, count };
    if (toBeat && byRank(entry, toBeat) > 0) return;
    if (contenders.push(entry) === 2 * n) {
      contenders.sort(byRank).length = n;
      toBeat = contenders[n - 1];
    }
  });
  return contenders.sort(byRank).slice(0, n);
}

/**
 * The `n` commonest values with their counts, commonest first; ties go by `String(value)`. `select` must return a
 * primitive. It is exact, so it keeps every different value.
 */
export function topOf<T, V>(n: number, select: (element: T) => V): Aggregate<T, { value: V; count: number }[]> {
  checkCount('topOf', 'n', n);
  checkFunction('topOf', 'select', select);
  return inHalves<T, Ranked<V>[], Tally, unknown>(
    {
      select: (element) => toKey('topOf', 'selected value', select(element)),
      fold: (tally, value) => countIn(tally, value, 1),
      detach: itself,
      absorb: merge,
    },
    {
      name: 'topOf',
      initial: { values: [], counts: [] },
      merge,
      result: (tally) => commonest(tally, n),
      clone: ({ values, counts }) => ({ values: copyDistinct(values), counts: copyList(counts) }),
      commutative: true,
    },
  );
}

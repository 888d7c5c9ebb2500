/**
 * Numbers counted in buckets whose width is in proportion to their size, as in DDSketch. A number's bucket depends
 * on nothing else, so the same numbers give the same histogram in whatever order they are added and merged.
 *
 * Only buckets in use are kept, in rising order, each as four slots of one flat list so that a copy is one sweep.
 * Snapshots hold these lists: the slots and the keys must never change.
 */
export type Histogram = number[];

const KEY = 0;
const COUNT = 1;
const LEAST = 2;
const GREATEST = 3;
const SLOTS = 4;

/** The middle of a bucket 1.9% wide is within 1% of all that is in it. */
const LOG_WIDTH = Math.log(1.019);

/** Below this, floats lie too far apart to have a middle, so each has a bucket of its own. That includes zero. */
const TINY = 1e-320;

/** Lifts the logarithms above the keys of the tiny numbers. */
const KEY_OF_ONE = 42_000;

function keyOf(value: number): number {
  const size = Math.abs(value);
  const key = size < TINY ? size / Number.MIN_VALUE : KEY_OF_ONE + Math.floor(Math.log(size) / LOG_WIDTH);
  return value < 0 ? -key : key;
}

const read = (histogram: Histogram, slot: number): number => histogram[slot] as number;

/** Where the bucket with this key starts, or would start. */
function find(histogram: Histogram, key: number): number {
  let low = 0;
  for (let high = histogram.length / SLOTS; low < high;) {
    const middle = (low + high) >>> 1;
    if (read(histogram, middle * SLOTS + KEY) < key) low = middle + 1;
    else high = middle;
  }
  return low * SLOTS;
}

function widen(histogram: Histogram, at: number, count: number, least: number, greatest: number): void {
  histogram[at + COUNT] = read(histogram, at + COUNT) + count;
  if (least < read(histogram, at + LEAST)) histogram[at + LEAST] = least;
  if (greatest > read(histogram, at + GREATEST)) histogram[at + GREATEST] = greatest;
}

export function record(histogram: Histogram, value: number): void {
  const key = keyOf(value);
  const at = find(histogram, key);
  if (at < histogram.length && histogram[at + KEY] === key) widen(histogram, at, 1, value, value);
  else histogram.splice(at, 0, key, 1, value, value);
}

/** A new histogram of the numbers in both. */
export function merged(a: Histogram, b: Histogram): Histogram {
  const sum: Histogram = [];
  for (let inA = 0, inB = 0; inA < a.length || inB < b.length;) {
    const isANext = inB === b.length || (inA < a.length && read(a, inA + KEY) <= read(b, inB + KEY));
    append(sum, isANext ? a : b, isANext ? inA : inB);
    if (isANext) inA += SLOTS;
    else inB += SLOTS;
  }
  return sum;
}

function append(sum: Histogram, from: Histogram, at: number): void {
  const key = read(from, at + KEY);
  const count = read(from, at + COUNT);
  const least = read(from, at + LEAST);
  const greatest = read(from, at + GREATEST);
  const last = sum.length - SLOTS;
  if (last >= 0 && sum[last + KEY] === key) widen(sum, last, count, least, greatest);
  else sum.push(key, count, least, greatest);
}

/** The number of this rank, from 1 to the count: exact at either end of its bucket, and otherwise within 1%. */
export function atRank(histogram: Histogram, rank: number): number {
  let at = 0;
  for (; rank > read(histogram, at + COUNT); at += SLOTS) rank -= read(histogram, at + COUNT);
  const least = read(histogram, at + LEAST);
  const greatest = read(histogram, at + GREATEST);
  if (rank === 1 || least === greatest) return least;
  return rank === histogram[at + COUNT] ? greatest : least + (greatest - least) / 2;
}

import type { TimeWindow } from '../../time/time-window.js';
import type { Measure, Point, Total } from './measures.js';

/** Snapshots hold these fields. */
export interface TrackPoint extends Point {
  /** Stands for the points that were left out since the one before: the total up to here. No window cuts that span. */
  readonly sincePrevious?: Total;
}

/** One key's points for one measure, in order of time. */
export type Track = TrackPoint[];

const NO_NEXT: Point = { time: Infinity, value: NaN };
const ALL_TIME: TimeWindow = { start: -Infinity, end: Infinity };

/** How many of the first `length` points lie before `time`. */
export function countBefore(track: Track, time: number, length = track.length): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((track[middle] as Point).time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the first point that can matter from `time` on. */
export const firstNeededAt = (track: Track, time: number): number => Math.max(countBefore(track, time) - 1, 0);

/** The total of each block of a track that has been read, so that a long window is not added up anew for each series. */
export type BlockTotals = (Total | undefined)[];

/** The steps from one point to the next that make a block. */
const BLOCK = 256;

/** The points from `index` on have changed or moved. */
export function forgetBlocksFrom(blocks: BlockTotals, index: number): void {
  blocks.length = Math.min(blocks.length, Math.floor(index / BLOCK));
}

function totalOfBlock(track: Track, measure: Measure, first: number): Total {
  const total = { amount: 0, weight: 0 };
  for (let at = first; at < first + BLOCK; at++) {
    measure.add(total, track[at] as Point, track[at + 1] as Point, ALL_TIME, Infinity);
  }
  return total;
}

function addTotal(total: Total, { amount, weight }: Total): void {
  total.amount += amount;
  total.weight += weight;
}

/** The one way in which a window is measured, for panes and series alike. */
export function totalIn(
  track: Track,
  measure: Measure,
  window: TimeWindow,
  until: number,
  blocks?: BlockTotals,
): Total {
  const total = { amount: 0, weight: 0 };
  const end = Math.min(window.end, until);
  for (let at = firstNeededAt(track, window.start), from; (from = track[at]) && from.time < window.end; at++) {
    const to = track[at + 1];
    if (blocks && at % BLOCK === 0 && from.time >= window.start && (track[at + BLOCK] ?? NO_NEXT).time < end) {
      addTotal(total, (blocks[at / BLOCK] ??= totalOfBlock(track, measure, at)));
      at += BLOCK - 1;
    } else if (to?.sincePrevious) addTotal(total, to.sincePrevious);
    else measure.add(total, from, to ?? NO_NEXT, window, until);
  }
  return total;
}

/**
 * Adds the newest point. Of the points from `sliceStart` on, where no window starts or ends, only the first and the last
 * are kept, so a track does not grow with the readings in a window.
 */
export function extend(track: Track, measure: Measure, point: Point, sliceStart: number): void {
  const last = track.at(-1);
  if (last === undefined || last.time < sliceStart) {
    track.push(point);
    return;
  }
  const sincePrevious = last.sincePrevious ?? { amount: 0, weight: 0 };
  measure.add(sincePrevious, last, point, ALL_TIME, Infinity);
  if (last.sincePrevious === undefined) track.push({ time: point.time, value: point.value, sincePrevious });
  else {
    last.time = point.time;
    last.value = point.value;
  }
}

/** A copy that can be extended with no effect on the original. */
export function copyTrack(track: Track): Track {
  const last = track.at(-1);
  if (!last?.sincePrevious) return track.slice();
  return [...track.slice(0, -1), { time: last.time, value: last.value, sincePrevious: { ...last.sincePrevious } }];
}

/** Drops what cannot matter from `time` on, once that is half of the track, so that a long one is seldom moved. */
export function forgetBefore(track: Track, time: number): number {
  const count = firstNeededAt(track, time);
  return count && 2 * count >= track.length ? track.splice(0, count).length : 0;
}

/** The point covers no time from here on. */
export const reachOf = (point: Point | undefined, { maxGap }: Measure): number =>
  point && !Number.isNaN(point.value) ? point.time + maxGap : -Infinity;

import type { TimeWindow } from '../../time/time-window.js';

/** One value of a key, at its timestamp. A missing value is `NaN`. */
export interface Point {
  time: number;
  value: number;
}

/** What has been measured of a span of time. */
export interface Total {
  amount: number;
  /** How much stands behind `amount`: milliseconds in force, or steps. At 0, nothing reached the span. */
  weight: number;
}

/** How the time from one point to the next is measured. */
export interface Measure {
  /** The furthest that a point reaches ahead. */
  readonly maxGap: number;
  /** Whether the time after a point is unknown until the next one comes. If so, missing values make no point. */
  readonly needsNext: boolean;
  /** Adds the share that lies in `window`, and not after `until`. */
  readonly add: (total: Total, from: Point, to: Point, window: TimeWindow, until: number) => void;
}

const overlap = (from: number, to: number, { start, end }: TimeWindow, until: number): number =>
  Math.min(to, end, until) - Math.max(from, start);

/** Value times milliseconds. A value is in force until the next point, for at most `maxGap`. */
export const valueInForce = (maxGap: number): Measure => ({
  maxGap,
  needsNext: false,
  add(total, from, to, window, until) {
    const inForce = overlap(from.time, Math.min(to.time, from.time + maxGap), window, until);
    if (inForce <= 0 || Number.isNaN(from.value)) return;
    total.amount += from.value * inForce;
    total.weight += inForce;
  },
});

/** The steps of a counter, each spread evenly over its time. */
export const counterSteps = (maxGap: number, isRestart: (before: number, after: number) => boolean): Measure => ({
  maxGap,
  needsNext: true,
  add(total, from, to, window, until) {
    const length = to.time - from.time;
    const covered = overlap(from.time, to.time, window, until);
    const isCovered = length ? covered > 0 : covered === 0 && to.time < window.end;
    if (!isCovered || length > maxGap) return;
    const step = isRestart(from.value, to.value) ? to.value : to.value - from.value;
    total.amount += covered === length ? step : (step * covered) / length;
    total.weight++;
  },
});

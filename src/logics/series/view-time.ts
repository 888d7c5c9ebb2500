import type { TimeWindow } from '../../time/time-window.js';
import type { SeriesSettings } from './settings.js';

/** The first and last windows in view, at any time from `from` until the last one ends. */
export interface Frame {
  readonly from: number;
  readonly first: TimeWindow;
  readonly last: TimeWindow;
}

/** Where the view stands in event time. */
export interface ViewTime {
  /** The greatest timestamp so far. */
  newest: number;
  /** How far `now` is ahead of processing time. */
  lead: number;
  /** The view with `now` at the newest timestamp. What lies before it is forgotten. */
  kept: Frame;
  /** The frame last worked out for `now`. */
  current: Frame;
}

const NEVER = { start: -Infinity, end: -Infinity };
const NO_FRAME: Frame = { from: -Infinity, first: NEVER, last: NEVER };

export const startingTime = (): ViewTime => ({
  newest: -Infinity,
  lead: -Infinity,
  kept: NO_FRAME,
  current: NO_FRAME,
});

/** Gives `known` if it still serves, since calendar arithmetic is far too slow to do for each element. */
export function frameAt({ grid, last: span }: SeriesSettings, time: number, known: Frame): Frame {
  if (time >= known.from && time < known.last.end) return known;
  const last = grid.firstEndingAfter(time);
  return { from: time, first: grid.firstEndingAfter(last.end - span), last };
}

export const nowOf = ({ scroll }: SeriesSettings, { newest, lead }: ViewTime, processingTime: number): number =>
  scroll ? Math.max(newest, processingTime + lead) : newest;

export const currentFrame = (settings: SeriesSettings, viewTime: ViewTime, processingTime: number): Frame =>
  (viewTime.current = frameAt(settings, nowOf(settings, viewTime, processingTime), viewTime.current));

/** Takes in the timestamp of an element that has just come, if it is the newest. An older one cannot move `now`. */
export function follow(settings: SeriesSettings, viewTime: ViewTime, timestamp: number, processingTime: number): void {
  viewTime.kept = frameAt(settings, timestamp, viewTime.kept);
  viewTime.newest = timestamp;
  const lead = timestamp - processingTime;
  if (lead > viewTime.lead || timestamp < currentFrame(settings, viewTime, processingTime).first.start) {
    viewTime.lead = lead;
  }
}

import type { TimeWindow } from '../../time/time-window.js';
import type { Layout } from './layout.js';

/** The first and last windows in view, at any time from `from` until the last one ends. */
export interface Frame {
  readonly from: number;
  readonly first: TimeWindow;
  readonly last: TimeWindow;
}

/** Where the view stands in event time. */
export interface Timeline {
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

export const emptyTimeline = (): Timeline => ({
  newest: -Infinity,
  lead: -Infinity,
  kept: NO_FRAME,
  current: NO_FRAME,
});

/** Gives `known` if it still serves, since calendar arithmetic is far too slow to do for each element. */
export function frameAt({ grid, last: span }: Layout, time: number, known: Frame): Frame {
  if (time >= known.from && time < known.last.end) return known;
  const last = grid.firstEndingAfter(time);
  return { from: time, first: grid.firstEndingAfter(last.end - span), last };
}

export const nowOf = ({ scroll }: Layout, { newest, lead }: Timeline, processingTime: number): number =>
  scroll ? Math.max(newest, processingTime + lead) : newest;

export const currentFrame = (layout: Layout, timeline: Timeline, processingTime: number): Frame =>
  (timeline.current = frameAt(layout, nowOf(layout, timeline, processingTime), timeline.current));

/** Takes in the timestamp of an element that has just come, if it is the newest. An older one cannot move `now`. */
export function follow(layout: Layout, timeline: Timeline, timestamp: number, processingTime: number): void {
  timeline.kept = frameAt(layout, timestamp, timeline.kept);
  timeline.newest = timestamp;
  const lead = timestamp - processingTime;
  if (lead > timeline.lead || timestamp < currentFrame(layout, timeline, processingTime).first.start) {
    timeline.lead = lead;
  }
}

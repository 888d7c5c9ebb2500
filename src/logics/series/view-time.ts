import type { TimeWindow } from '../../time/time-window.js';
import type { SeriesSettings } from './settings.js';

/** The first and last windows in view, at any time from `from` until the last one ends. */
export interface Frame {
  readonly from: number;
  readonly first: TimeWindow;
  readonly last: TimeWindow;
}

/** The arrivals since an element last bore out how far ahead `now` runs. */
export interface Doubt {
  /** In processing time: for how long they have been coming, and when the last one did. */
  lasted: number;
  lastCame: number;
  /** What they alone would give. */
  lead: number;
  newest: number;
  /** The lead of the first of them. A live feed stays near it, and history that is loading runs away from it. */
  readonly firstLead: number;
}

/** Where the view stands in event time. */
export interface ViewTime {
  /** The greatest timestamp so far, unless later arrivals have shown it to be wrong. */
  newest: number;
  /** How far `now` is ahead of processing time. Under `clock` the host sets it, and otherwise the elements do. */
  lead: number;
  doubt: Doubt | undefined;
  /** The view with `now` at the newest timestamp. What lies before it is forgotten. */
  kept: Frame;
  /** The frame last worked out for `now`. */
  current: Frame;
}

/** A doubt that lasts this long prevails. */
export const MINUTE = 60_000;
/** The most that a pause between arrivals adds to a doubt, so that two stragglers are not a minute of them. */
const LONGEST_PAUSE = 20_000;

const NEVER = { start: -Infinity, end: -Infinity };
const NO_FRAME: Frame = { from: -Infinity, first: NEVER, last: NEVER };

export const startingTime = ({ clock }: SeriesSettings): ViewTime => ({
  newest: -Infinity,
  lead: clock ? 0 : -Infinity,
  doubt: undefined,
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
  if (settings.clock) return;
  const lead = timestamp - processingTime;
  if (lead > viewTime.lead || timestamp < currentFrame(settings, viewTime, processingTime).first.start) {
    viewTime.lead = lead;
  }
}

/** Whether the element's timestamp is as good as `now`. The margin keeps jitter from moving the view to and fro. */
function bearsOut(settings: SeriesSettings, viewTime: ViewTime, timestamp: number, processingTime: number): boolean {
  if (viewTime.newest === -Infinity) return true;
  const { first, last } = viewTime.kept;
  return timestamp >= nowOf(settings, viewTime, processingTime) - Math.min((last.end - first.start) / 20, 1000);
}

/** Weighs an arrival against `now`, and gives the doubt if that has prevailed. */
export function weigh(
  settings: SeriesSettings,
  viewTime: ViewTime,
  timestamp: number,
  time: number,
): Doubt | undefined {
  if (!settings.scroll || bearsOut(settings, viewTime, timestamp, time)) return (viewTime.doubt = undefined);
  const { doubt } = viewTime;
  const lead = timestamp - time;
  // A doubt that later arrivals stay behind may itself rest on a wrong timestamp, so it starts again.
  if (!doubt || (timestamp < doubt.newest && time - doubt.lastCame > LONGEST_PAUSE)) {
    viewTime.doubt = { lasted: 0, lastCame: time, lead, newest: timestamp, firstLead: lead };
    return undefined;
  }
  // Only arrivals that move on speak of the present. History that comes newest first does not.
  if (timestamp <= doubt.newest) return undefined;
  doubt.lasted += Math.min(time - doubt.lastCame, LONGEST_PAUSE);
  doubt.lastCame = time;
  doubt.lead = Math.max(doubt.lead, lead);
  doubt.newest = timestamp;
  return doubt.lasted < MINUTE ? undefined : doubt;
}

/**
 * Brings `now` back to what the arrivals show. A minute of old elements may be history that is still loading, so the
 * newest timestamp goes back too only if they kept pace with the clock, or if the clock also puts it in the future.
 */
export function comeBack(settings: SeriesSettings, viewTime: ViewTime, doubt: Doubt, time: number): void {
  const lead = settings.clock ? viewTime.lead : doubt.lead;
  const isLive = Math.abs(doubt.newest - time - doubt.firstLead) < LONGEST_PAUSE;
  if (viewTime.newest > time + lead && (isLive || viewTime.newest > settings.hostTime())) {
    viewTime.newest = Math.min(doubt.newest, viewTime.newest);
    viewTime.kept = frameAt(settings, viewTime.newest, viewTime.kept);
  }
  if (!settings.clock) viewTime.lead = Math.max(lead, viewTime.newest - time);
  viewTime.doubt = undefined;
}

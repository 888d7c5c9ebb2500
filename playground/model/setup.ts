import type { TimeDomain } from 'rxjs-event-time';
import { isPlaneTime, parseTime } from './time.js';

/** One event on the plane. Times are milliseconds from 0. */
export interface Sample {
  readonly key: string;
  readonly value: number;
  readonly at: number;
  readonly arrives: number;
  /** Stands for a logout or a punctuation: some triggers and watermarks look for it. */
  readonly marked?: boolean;
}

/** The id of a part in its catalog, then its arguments as they were typed. */
export type Choice = readonly [id: string, ...args: string[]];

export const SLOTS = [
  'window',
  'watermark',
  'outage',
  'order',
  'trigger',
  'evictor',
  'result',
  'empty',
  'closing',
] as const;
export type Slot = (typeof SLOTS)[number];

/** All that decides which panes come out. */
export interface Setup extends Readonly<Record<Slot, Choice>> {
  readonly domain: TimeDomain;
  readonly lateness: string;
  /** When the source completes, as typed. */
  readonly until: string;
  readonly events: readonly Sample[];
}

export const MAX_EVENTS = 2000;
export const MAX_TEXT_LENGTH = 40;

const SHORTEST_SPAN = 10;

/** When input ends, which is also the length of both axes: `until`, or later if an event needs the room. */
export function spanOf({ until, events }: Setup): number {
  const typed = parseTime(until);
  const times = events.map(({ at, arrives }) => Math.max(at, arrives));
  return Math.max(SHORTEST_SPAN, isPlaneTime(typed) ? typed : 0, ...times);
}

/** Whether `withAggregate` gives the value of a pane, which otherwise leaves the window as its events. */
export const isAggregated = ({ result: [id] }: Setup): boolean => id === 'count' || id === 'sum';

/** Whether the pipe has `withOrder`, which rules out an allowed lateness. */
export const isOrdered = ({ domain, order: [id] }: Setup): boolean => domain === 'event' && id === 'time';

export const hasSeveralKeys = ({ events }: Setup): boolean => events.some(({ key }) => key !== events[0]?.key);

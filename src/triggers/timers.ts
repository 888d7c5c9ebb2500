import { refuse } from '../options/checks.js';
import type { TimeDomain } from '../time/domain.js';

export interface Timer {
  readonly domain: TimeDomain;
  readonly time: number;
}

/** A change to the timers of one key's window. Timers form a set: one registered twice runs once. */
export interface TimerCommand extends Timer {
  readonly type: 'register' | 'delete';
}

function command(caller: string, type: TimerCommand['type'], domain: TimeDomain, time: number): TimerCommand {
  if (typeof time !== 'number' || Number.isNaN(time)) refuse(caller, 'time', time, 'use a number of milliseconds');
  return { type, domain, time };
}

/** Asks for `onEventTime` once the watermark reaches `time`. */
export const registerEventTimeTimer = (time: number): TimerCommand =>
  command('registerEventTimeTimer', 'register', 'event', time);

/** Cancels the event-time timer at `time`, if there is one. The closing timer cannot be cancelled. */
export const deleteEventTimeTimer = (time: number): TimerCommand =>
  command('deleteEventTimeTimer', 'delete', 'event', time);

/** Asks for `onProcessingTime` once the processing clock reaches `time`. */
export const registerProcessingTimeTimer = (time: number): TimerCommand =>
  command('registerProcessingTimeTimer', 'register', 'processing', time);

/** Cancels the processing-time timer at `time`, if there is one. The closing timer cannot be cancelled. */
export const deleteProcessingTimeTimer = (time: number): TimerCommand =>
  command('deleteProcessingTimeTimer', 'delete', 'processing', time);

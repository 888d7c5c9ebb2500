import { type Setup, spanOf } from './setup.js';
import { isPlaneTime, parseTime, TIME_ADVICE } from './time.js';

/** The arrival times between which the connection is down, or its backlog is still coming in. */
export interface Outage {
  readonly from: number;
  readonly until: number;
  /** Whether the pipe is told of it, through `holdWhile`. */
  readonly holds: boolean;
}

/** The setup's outage if it has one, or else what is wrong with it as typed. */
export function readOutage(setup: Setup): { readonly outage?: Outage; readonly problem?: string } {
  const [id, start = '', end = ''] = setup.outage;
  if (id === 'none' || setup.domain !== 'event') return {};
  const [from, until] = [parseTime(start), parseTime(end)];
  if (!isPlaneTime(from)) return { problem: `The outage starts at “${start}”; ${TIME_ADVICE}.` };
  if (!isPlaneTime(until)) return { problem: `The outage ends at “${end}”; ${TIME_ADVICE}.` };
  if (until <= from) return { problem: `The outage ends at “${end}”; use a time after its start, ${start}.` };
  return from > spanOf(setup) ? {} : { outage: { from, until, holds: id === 'held' } };
}

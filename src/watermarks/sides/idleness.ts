import { offerWatermark } from '../../kernel/clocks.js';
import type { Run } from '../../kernel/run.js';
import { nextDue, type State } from '../../kernel/state.js';
import type { Idleness } from '../../kernel/watermarking.js';
import { restartPartitions, slowestHeardFrom, slowestPartition } from '../progress.js';
import type { JointTime, Silence } from './joint-time.js';
import { type Side, SIDE_NAMES, sidesOf } from './state.js';

/** Restarts a side's silence. `watermark` is what its element allows, if one has come. */
export function noteActivity({ processing, event }: State, side: Side, watermark = side.watermark): void {
  side.silentSince = processing.time;
  side.silentFrom = Math.max(side.silentFrom, watermark, event.time);
}

/** How far a silence has taken event time by now. */
export function reachOf({ hold, processing }: State, { silentSince, silentFrom }: Silence, idleAfter: number): number {
  const silence = processing.time - silentSince;
  return hold === undefined && silence >= idleAfter ? silentFrom + silence : -Infinity;
}

/** No silence counts before the first element of either side. */
const hasBegun = (state: State): boolean =>
  Math.max(sidesOf(state).left.newest, sidesOf(state).right.newest) > -Infinity;

/** After a restore, a silence may have been timed by no clock, or by one that was ahead. */
const isUntimed = (state: State, side: Side): boolean => side.silentSince > state.processing.time && hasBegun(state);

export function idlenessOfSides(joint: JointTime, idleAfter: number, hasPartitions: boolean): Idleness {
  const reach = (state: State): number => Math.min(reachOf(state, joint.silence(state), idleAfter), joint.limit(state));
  const isDue = (state: State): boolean => nextDue(state) < Infinity && nextDue(state) <= reach(state);

  function restartSide(run: Run, name: (typeof SIDE_NAMES)[number]): void {
    noteActivity(run.state, sidesOf(run.state)[name]);
    if (hasPartitions) restartPartitions(run, name);
  }

  /** The next time at which a side or a partition falls idle, or a silence reaches what is due. */
  function dueAt(state: State): number {
    const now = state.processing.time;
    const { left, right } = sidesOf(state);
    if (state.hold) return Infinity;
    if (isUntimed(state, left) || isUntimed(state, right) || isDue(state)) return now;
    const { silentSince, silentFrom } = joint.silence(state);
    const times = [
      left.silentSince + idleAfter,
      right.silentSince + idleAfter,
      silentSince + Math.max(idleAfter, nextDue(state) - silentFrom),
    ];
    if (hasPartitions)
      for (const name of SIDE_NAMES) times.push((slowestPartition(state, name)?.lastSeen ?? Infinity) + idleAfter);
    return Math.min(...times.filter((time) => time > now));
  }

  return {
    dueAt,
    reach,
    restart(run) {
      if (hasBegun(run.state)) for (const name of SIDE_NAMES) restartSide(run, name);
    },
    catchUp(run) {
      const { state } = run;
      if (state.hold) return;
      for (const name of SIDE_NAMES) {
        const side = sidesOf(state)[name];
        if (isUntimed(state, side)) restartSide(run, name);
        if (hasPartitions) side.watermark = slowestHeardFrom(run, idleAfter, name) ?? side.silentFrom;
      }
      if (joint.watermark(state) > state.event.time) offerWatermark(run, joint.watermark(state));
      while (isDue(state)) offerWatermark(run, Math.max(nextDue(state), state.event.time));
    },
  };
}

import { otherSide, type SideName, sideOf, valueOf } from '../../input/side.js';
import { offerWatermark, timeAllowed } from '../../kernel/clocks.js';
import type { Run } from '../../kernel/run.js';
import type { Watermarking } from '../../kernel/watermarking.js';
import { expectPartitions, progressPart, slowestHeardFrom, updatePartition } from '../progress.js';
import { idlenessOfSides, noteActivity, reachOf } from './idleness.js';
import type { JointTime } from './joint-time.js';
import { SIDE_NAMES, sidesOf, sidesPart } from './state.js';

/** Gives each side of a join its own watermark by the user's strategy, and makes one time of the two. */
export function twoSided(strategy: Watermarking, jointTime: (idleAfter: number) => JointTime): Watermarking {
  const { read, perSide } = strategy;
  const { observe } = perSide ?? strategy;
  const { idleAfter = Infinity, partitions } = perSide ?? {};
  const joint = jointTime(idleAfter);
  const idleness = idleAfter < Infinity ? idlenessOfSides(joint, idleAfter, partitions !== undefined) : undefined;

  function slowestPartition(run: Run, name: SideName, key: unknown, watermark: number): number {
    const { processing, arrivals, hold } = run.state;
    updatePartition(run, { key, watermark, lastSeen: processing.time, arrival: arrivals }, name);
    expectPartitions(run, partitions ?? [], name);
    return slowestHeardFrom(run, hold ? Infinity : idleAfter, name) ?? watermark;
  }

  /** A side's time stops as that of any input does. A watermark has reached the deadline one millisecond ahead of it. */
  function stopTime(run: Run, name: SideName): number {
    const { state } = run;
    const side = sidesOf(state)[name];
    const watermark = Math.max(side.watermark, reachOf(state, side, idleAfter), timeAllowed(run));
    return Math.max(side.newest, watermark + 1);
  }

  return {
    ...strategy,
    parts: [sidesPart, ...(partitions ? SIDE_NAMES.map((name) => progressPart(partitions, name)) : [])],
    idleness,
    read: read && ((element, caller) => read(valueOf(element), caller)),
    observe(run, timestamp, progress) {
      const { state } = run;
      const name = sideOf(run.incoming.element);
      const side = sidesOf(state)[name];
      const watermark = observe(run, timestamp, progress);
      side.newest = Math.max(side.newest, timestamp);
      side.watermark = partitions
        ? slowestPartition(run, name, progress, watermark)
        : Math.max(side.watermark, watermark);
      if (idleness) {
        noteActivity(state, side, watermark);
        const other = sidesOf(state)[otherSide(name)];
        if (other.silentSince === Infinity) noteActivity(state, other);
      }
      return joint.watermark(state);
    },
    endSide(run, name) {
      const { state } = run;
      const sides = sidesOf(state);
      // Both times are taken first, since the end of one side lets time go further.
      const times = { left: stopTime(run, 'left'), right: stopTime(run, 'right') };
      for (const each of name ? [name] : SIDE_NAMES) sides[each].endedAt ??= times[each];
      if (joint.watermark(state) > state.event.time) offerWatermark(run, joint.watermark(state));
      idleness?.catchUp(run);
      return SIDE_NAMES.every((each) => sides[each].endedAt !== undefined);
    },
  };
}

import { offerWatermark, runAlarms } from '../kernel/clocks.js';
import type { Run } from '../kernel/run.js';
import { nextDue, type State } from '../kernel/state.js';
import type { Idleness } from '../kernel/watermarking.js';
import { forgetPartition, progressOf, restartPartitions, slowestPartition } from './progress.js';

/** Restarts the silence. `watermark` is what the element allows, were it the only partition's. */
export function noteActivity({ state }: Run, watermark: number): void {
  const own = progressOf(state);
  own.lastActivity = {
    processingTime: state.processing.time,
    watermark: Math.max(watermark, state.event.time, own.lastActivity?.watermark ?? -Infinity),
  };
}

function restart(run: Run): void {
  const { state } = run;
  const { lastActivity, slowestFirst } = progressOf(state);
  if (lastActivity || slowestFirst || nextDue(state) < Infinity) noteActivity(run, -Infinity);
  restartPartitions(run);
}

export function idleness(idleAfter: number): Idleness {
  /** First each silent partition stops holding the watermark back; then event time runs on by itself. */
  function dueAt(state: State): number {
    if (state.hold) return Infinity;
    const slowest = slowestPartition(state);
    if (slowest) return slowest.lastSeen + idleAfter;
    const { lastActivity } = progressOf(state);
    if (!lastActivity) return Infinity;
    return lastActivity.processingTime + Math.max(idleAfter, nextDue(state) - lastActivity.watermark);
  }

  function reach(state: State): number {
    const { lastActivity } = progressOf(state);
    if (state.hold || slowestPartition(state) || !lastActivity) return -Infinity;
    const silence = state.processing.time - lastActivity.processingTime;
    return silence >= idleAfter ? lastActivity.watermark + silence : -Infinity;
  }

  function move(run: Run): void {
    const { state } = run;
    const slowest = slowestPartition(state);
    if (slowest) forgetPartition(run, slowest);
    const time = slowest ? (slowestPartition(state) ?? slowest).watermark : nextDue(state);
    offerWatermark(run, Math.max(time, state.event.time));
  }

  return {
    dueAt,
    reach,
    restart,
    catchUp(run) {
      const { state } = run;
      const { processing } = state;
      const { lastActivity } = progressOf(state);
      // After a restore, silences may have been timed by no clock, or by one that was ahead.
      if (!lastActivity || lastActivity.processingTime > processing.time) restart(run);
      for (let time; (time = dueAt(state)) <= processing.time; run.config.logic.settle?.(run)) {
        if (processing.next <= time) runAlarms(run, processing, processing.time, processing.next);
        else move(run);
      }
    },
  };
}

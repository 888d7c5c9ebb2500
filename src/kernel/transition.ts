import type { SideName } from '../input/side.js';
import type { TimeDomain } from '../time/domain.js';
import { admit } from './admission.js';
import { moveProcessingTime, moveWatermark, nextTimer, offerWatermark, runAlarms } from './clocks.js';
import { checkLimits } from './limits.js';
import { releaseDrops } from './output.js';
import { andThen, type Run } from './run.js';
import { type Hold, nextDue } from './state.js';

// The events. The pure `step` and the live machine both come through here, and through nothing else.

export function onElement(run: Run, element: unknown, now: number | undefined): void {
  const { incoming } = run;
  incoming.element = element;
  incoming.isUnaccounted = true;
  if (now !== undefined || run.needsTime) catchUp(run, now);
  admit(run, incoming);
  finishStep(run);
}

function catchUp(run: Run, now: number | undefined): void {
  const { processing } = run.state;
  run.isConsistent = false;
  if (now !== undefined) moveProcessingTime(run, now);
  else if (processing.time === -Infinity) processing.time = 0;
  run.isConsistent = true;
}

export function onTimer(run: Run, domain: TimeDomain, time: number): void {
  run.isConsistent = false;
  if (domain === 'processing') moveProcessingTime(run, time);
  else if (run.config.watermark && time >= run.state.event.time) offerWatermark(run, time);
  finishStep(run);
}

export function onHold(run: Run, hold: Hold): void {
  const { config, state } = run;
  const isReleased = state.hold !== undefined && hold === undefined;
  run.isConsistent = false;
  state.hold = hold;
  if (state.heldBack > state.event.time) offerWatermark(run, state.heldBack);
  if (isReleased) config.watermark?.idleness?.restart(run);
  finishStep(run);
}

/** Before an error nothing more will come, so the elements that wait for their turn need wait no longer. */
export function onFlush(run: Run, isLast = false): void {
  run.isConsistent = false;
  if (isLast) run.config.order?.drain(run);
  run.config.logic.onFlush?.(run);
  finishStep(run);
}

/** Input is over or, in a join, that of one side. */
export function onEnd(run: Run, side?: SideName): void {
  const { watermark, order } = run.config;
  run.isConsistent = false;
  if (watermark?.endSide?.(run, side) ?? true) {
    if (order) andThen(run, order.drain);
    andThen(run, runOutOfTime);
  }
  finishStep(run);
}

function runOutOfTime(run: Run): void {
  const { processing, parts } = run.state;
  const { time } = processing;
  run.isEnding = true;
  run.config.logic.onEnd?.(run);
  if (run.clock === processing) runAlarms(run, processing, time, Infinity);
  else moveWatermark(run, Infinity);
  andThen(run, () => {
    processing.time = time;
    for (const part of run.config.watermark?.parts ?? []) parts[part.name] = part.empty();
    run.isEnding = false;
  });
}

/** Goes on with a step that is paused. It may pause again. */
export function onResume(run: Run): void {
  const { rest = [] } = run;
  run.rest = undefined;
  for (const work of rest) andThen(run, work);
}

function finishStep(run: Run): void {
  const { config } = run;
  if (run.rest !== undefined) {
    run.rest.push(finishStep);
    return;
  }
  checkLimits(run);
  if (config.readsClock || config.inspect !== undefined) config.logic.settle?.(run);
  run.isConsistent = true;
  if (config.inspect !== undefined) tellWaiting(run);
  config.logic.afterStep?.(run);
  if (run.dropped !== undefined) releaseDrops(run);
}

function tellWaiting(run: Run): void {
  const { config, state } = run;
  config.inspect?.({
    type: 'waiting',
    watermark: state.event.time,
    openWindows: state.open,
    ...(config.order && { queued: config.order.size(run) }),
    nextDeadline: nextDue(state) < Infinity ? nextDue(state) : undefined,
    nextTimer: nextTimer(config, state),
  });
}

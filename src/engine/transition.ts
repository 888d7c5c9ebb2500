import type { TimeDomain } from '../time/domain.js';
import { admit } from './admission.js';
import { moveProcessingTime, moveWatermark, nextTimer, offerWatermark, runAlarms } from './clocks.js';
import { flushCell } from './lifecycle.js';
import { checkHoldings } from './limits.js';
import { releaseDrops, releasePanes } from './output.js';
import type { Run } from './run.js';
import type { Hold } from './state.js';
import { takeUnfired } from './unfired.js';

// The events. The pure `step` and the live machine both come through here, and through nothing else.

export function onElement(run: Run, element: unknown, now: number | undefined): void {
  const { incoming } = run;
  incoming.element = element;
  incoming.isOwed = true;
  if (now !== undefined || run.config.readsClock) catchUp(run, now);
  admit(run, incoming);
  finishStep(run);
}

function catchUp(run: Run, now: number | undefined): void {
  const { processing } = run.state;
  run.isWhole = false;
  if (now !== undefined) moveProcessingTime(run, now);
  else if (processing.time === -Infinity) processing.time = 0;
  run.isWhole = true;
}

export function onTimer(run: Run, domain: TimeDomain, time: number): void {
  run.isWhole = false;
  if (domain === 'processing') moveProcessingTime(run, time);
  else if (run.config.watermark && time >= run.state.event.time) offerWatermark(run, time);
  finishStep(run);
}

export function onHold(run: Run, hold: Hold): void {
  const { config, state } = run;
  const isReleased = state.hold !== undefined && hold === undefined;
  run.isWhole = false;
  state.hold = hold;
  if (state.heldBack > state.event.time) offerWatermark(run, state.heldBack);
  if (isReleased) config.watermark?.idleness?.restart(run);
  finishStep(run);
}

export function onFlush(run: Run): void {
  const { store } = run.config;
  run.isWhole = false;
  store.beforeFlush?.(run);
  for (const address of takeUnfired(run)) {
    const cell = store.cellAt(run, address);
    if (cell?.unfired && flushCell(run, cell)) store.remove(run, cell);
  }
  finishStep(run);
}

export function onEnd(run: Run): void {
  const { processing, parts } = run.state;
  const { time } = processing;
  run.isWhole = false;
  run.isEnding = true;
  if (run.clock === processing) runAlarms(run, processing, time, Infinity);
  else moveWatermark(run, Infinity);
  processing.time = time;
  run.state.touched = undefined;
  for (const part of run.config.watermark?.parts ?? []) parts[part.name] = part.empty();
  run.isEnding = false;
  finishStep(run);
}

function finishStep(run: Run): void {
  const { config } = run;
  run.timersRun = undefined;
  checkHoldings(run);
  if (config.readsClock || config.inspect !== undefined) config.store.settle?.(run);
  run.isWhole = true;
  if (config.inspect !== undefined) tellWaiting(run);
  if (run.firstWaiting !== undefined) releasePanes(run, true);
  if (run.dropped !== undefined) releaseDrops(run);
}

function tellWaiting({ config, state }: Run): void {
  config.inspect?.({
    type: 'waiting',
    watermark: state.event.time,
    openWindows: state.openWindows,
    nextDeadline: state.event.next < Infinity ? state.event.next : undefined,
    nextTimer: nextTimer(config, state),
  });
}

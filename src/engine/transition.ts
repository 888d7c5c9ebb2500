import { InvalidElementError } from '../input/invalid-element.js';
import { toKey } from '../input/key.js';
import { toTimestamp } from '../input/timestamp.js';
import type { TimeDomain } from '../time/domain.js';
import { moveProcessingTime, moveWatermark, nextTimer, runAlarms } from './clocks.js';
import { flushCell } from './lifecycle.js';
import { checkHoldings } from './limits.js';

import type { Run } from './run.js';

// The four events. The pure `step` and the operators both come through here, and through nothing else.

export function onElement(run: Run, element: unknown, now: number | undefined): void {
  const { config, state } = run;
  if (now !== undefined) moveProcessingTime(run, now);
  else if (config.readsClock && state.processing.time === -Infinity) state.processing.time = 0;
  try {
    admit(run, element);
  } catch (error) {
    if (!(config.dropsInvalid && error instanceof InvalidElementError)) throw error;
    run.dropped.push({ reason: 'invalid', element, watermark: state.event.time });
  }
  finishStep(run);
}

function admit(run: Run, element: unknown): void {
  const { config, state } = run;
  const { caller, watermark } = config;
  const timestamp = config.timestamp
    ? toTimestamp(caller, config.timestamp(element))
    : Math.floor(state.processing.time);
  const key = config.key && toKey(caller, 'key', config.key(element));
  const mark = watermark?.read?.(element, caller);
  const isTooFarAhead = watermark?.isTooFarAhead?.(state, timestamp);
  if (isTooFarAhead || !config.store.place(run, element, timestamp, key)) {
    const { time } = state.event;
    const reason = isTooFarAhead ? 'tooFarAhead' : timestamp + config.allowedLateness <= time ? 'late' : 'unassigned';
    run.dropped.push({ reason, element, key, timestamp, watermark: time });
    if (isTooFarAhead) return;
  }
  const time = watermark ? watermark.observe(run, timestamp, mark) : -Infinity;
  state.arrivals++;
  if (time > state.event.time) moveWatermark(run, time);
}

export function onTimer(run: Run, domain: TimeDomain, time: number): void {
  if (domain === 'processing') moveProcessingTime(run, time);
  else if (run.config.watermark && time >= run.state.event.time) moveWatermark(run, time);
  finishStep(run);
}

export function onFlush(run: Run): void {
  const { store } = run.config;
  store.unshare?.(run);
  for (const held of store.cells(run)) {
    if (!held.unfired) continue;
    const cell = store.cellOf(run, held);
    if (flushCell(run, cell)) store.remove(run, cell);
  }
  finishStep(run);
}

export function onEnd(run: Run): void {
  const { processing } = run.state;
  const { time } = processing;
  run.ending = true;
  if (run.clock === processing) runAlarms(run, processing, time, Infinity);
  else moveWatermark(run, Infinity);
  processing.time = time;
  run.state.partitions = run.state.lastActivity = undefined;
  run.ending = false;
  finishStep(run);
}

function finishStep(run: Run): void {
  const { config, state } = run;
  run.timersRun = undefined;
  checkHoldings(run);
  if (config.readsClock || config.inspect) config.store.settle?.(run);
  config.inspect?.({
    type: 'waiting',
    watermark: state.event.time,
    openWindows: state.openWindows,
    nextDeadline: state.event.next < Infinity ? state.event.next : undefined,
    nextTimer: nextTimer(config, state),
  });
}

import { InvalidElementError } from '../input/invalid-element.js';
import { toKey } from '../input/key.js';
import { toTimestamp } from '../input/timestamp.js';
import type { TimeDomain } from '../triggers/timers.js';
import { moveProcessingTime, moveWatermark, nextTimer, runAlarms } from './clocks.js';
import { flushCell } from './lifecycle.js';
import { checkHoldings } from './limits.js';
import type { DroppedElement } from './pane.js';
import type { Run } from './run.js';

// The four events. The pure `step` and the operators both come through here, and through nothing else.

export function onElement(run: Run, element: unknown, now: number | undefined): void {
  const { config, state } = run;
  if (now !== undefined) moveProcessingTime(run, now);
  else if (config.readsClock && state.processing.time === -Infinity) state.processing.time = 0;

  const { caller, watermark } = config;
  let timestamp: number | undefined;
  let key: unknown;
  let mark: unknown;
  let refusal: DroppedElement<unknown, unknown>['reason'] | undefined;
  try {
    timestamp = config.timestamp ? toTimestamp(caller, config.timestamp(element)) : Math.floor(state.processing.time);
    if (config.key) key = toKey(caller, 'key', config.key(element));
    mark = watermark?.read?.(element, caller);
    if (watermark?.isTooFarAhead?.(state, timestamp)) refusal = 'tooFarAhead';
    else if (!config.store.place(run, element, timestamp, key)) {
      refusal = timestamp + config.allowedLateness <= state.event.time ? 'late' : 'unassigned';
    }
  } catch (error) {
    if (!(config.dropsInvalid && error instanceof InvalidElementError)) throw error;
    refusal = 'invalid';
  }
  if (refusal) run.dropped.push({ reason: refusal, element, key, timestamp, watermark: state.event.time });

  if (timestamp !== undefined && refusal !== 'invalid' && refusal !== 'tooFarAhead') {
    const time = watermark ? watermark.observe(run, timestamp, mark) : -Infinity;
    state.arrivals++;
    if (time > state.event.time) moveWatermark(run, time);
  }
  finishStep(run);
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

import { isInvalidElement } from '../input/invalid-element.js';
import { toKey } from '../input/key.js';
import { toTimestamp } from '../input/timestamp.js';
import { doubtAboutUnit } from '../time/units.js';
import { offerWatermark } from './clocks.js';
import { drop } from './output.js';
import type { Incoming, Run } from './run.js';

// Here, and all along the path of an element, what seldom runs has a function of its own, since V8 inlines only so much
// code. And what may be absent is compared with `undefined`, which takes two instructions where a test of truth takes ten.

/** Reads the incoming element, gives it to the logic or reports it, and moves the watermark. */
export function admit(run: Run, incoming: Incoming): void {
  let isRead = false;
  try {
    const progress = read(run, incoming);
    isRead = true;
    if (isScreenedOut(run, incoming)) return;
    run.outlet.admit?.(incoming.key, incoming.timestamp);
    const { order, logic } = run.config;
    const refusal = order === undefined ? logic.place(run, incoming) : order.take(run, incoming);
    if (refusal !== undefined) turnAway(run, refusal);
    observe(run, incoming.timestamp, progress);
  } catch (error) {
    // A logic rejects an element before it changes anything. Any other error of its may have come halfway.
    if (isRead && !isInvalidElement(error)) run.isConsistent = false;
    dropOrRethrow(run, error);
  }
}

/** Gives what the watermark strategy takes from the element. */
function read(run: Run, incoming: Incoming): unknown {
  const { caller, timestamp, key, logic, watermark } = run.config;
  const { element } = incoming;
  incoming.timestamp =
    timestamp === undefined ? Math.floor(run.state.processing.time) : toTimestamp(caller, timestamp(element));
  if (key !== undefined) incoming.key = toKey(caller, 'key', key(element));
  logic.read?.(run, incoming);
  return watermark?.read?.(element, caller);
}

function isScreenedOut(run: Run, { timestamp }: Incoming): boolean {
  if (doubtAboutUnit(timestamp) !== undefined) warnOfUnit(run, timestamp);
  const maxAhead = run.config.watermark?.maxAhead;
  if (maxAhead === undefined || timestamp <= run.state.processing.time + maxAhead) return false;
  turnAway(run, 'tooFarAhead');
  return true;
}

function observe(run: Run, timestamp: number, progress: unknown): void {
  const { config, state } = run;
  run.isConsistent = false;
  const time = config.watermark === undefined ? -Infinity : config.watermark.observe(run, timestamp, progress);
  state.arrivals++;
  if (time > state.event.time) offerWatermark(run, time);
}

function dropOrRethrow(run: Run, error: unknown): void {
  if (!run.isConsistent || !isInvalidElement(error)) throw error;
  const { config, incoming, state } = run;
  incoming.isUnaccounted = false;
  if (!config.dropsInvalid) throw error;
  drop(run, { reason: 'invalid', element: incoming.element, watermark: state.event.time });
}

function warnOfUnit(run: Run, timestamp: number): void {
  if (run.hasWarned || !run.config.watermark) return;
  run.hasWarned = true;
  run.outlet.warn(
    `${run.config.caller}: the timestamp ${timestamp} is read as milliseconds; if it is ${doubtAboutUnit(timestamp)}.`,
  );
}

export function turnAway(run: Run, reason: 'late' | 'tooFarAhead' | 'unassigned'): void {
  const { element, key, timestamp } = run.incoming;
  run.incoming.isUnaccounted = false;
  drop(run, { reason, element, key, timestamp, watermark: run.state.event.time });
}

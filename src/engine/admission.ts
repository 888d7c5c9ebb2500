import { isInvalidElement } from '../input/invalid-element.js';
import { toKey } from '../input/key.js';
import { toTimestamp } from '../input/timestamp.js';
import { doubtAboutUnit } from '../time/units.js';
import { offerWatermark } from './clocks.js';
import { closedUpTo } from './deadlines.js';
import { drop } from './output.js';
import type { Incoming, Run } from './run.js';

// Here, and all along the path of an element, what seldom runs has a function of its own, since V8 inlines only so much
// code. And what may be absent is compared with `undefined`, which takes two instructions where a test of truth takes ten.

/** Reads the incoming element, puts it into its windows or reports it, and moves the watermark. */
export function admit(run: Run, incoming: Incoming): void {
  let isRead = false;
  try {
    read(run, incoming);
    isRead = true;
    if (!isScreenedOut(run, incoming)) place(run, incoming);
  } catch (error) {
    // A store rejects an element before it changes anything. Any other error of its may have come halfway.
    if (isRead && !isInvalidElement(error)) run.isWhole = false;
    dropOrRethrow(run, error);
  }
}

function read({ config, state }: Run, incoming: Incoming): void {
  const { caller, timestamp, key } = config;
  const { element } = incoming;
  incoming.timestamp =
    timestamp === undefined ? Math.floor(state.processing.time) : toTimestamp(caller, timestamp(element));
  if (key !== undefined) incoming.key = toKey(caller, 'key', key(element));
  incoming.selected = config.contents.select(element);
  if (config.distinct !== undefined) incoming.id = config.distinct.idOf(element);
  if (config.watermark?.read !== undefined) incoming.mark = config.watermark.read(element, caller);
}

function isScreenedOut(run: Run, { timestamp }: Incoming): boolean {
  if (doubtAboutUnit(timestamp) !== undefined) warnOfUnit(run, timestamp);
  const maxAhead = run.config.watermark?.maxAhead;
  if (maxAhead === undefined || timestamp <= run.state.processing.time + maxAhead) return false;
  turnAway(run, 'tooFarAhead');
  return true;
}

function place(run: Run, incoming: Incoming): void {
  const { config, state } = run;
  if (config.distinct?.isRepeat(run, incoming) === true) incoming.isOwed = false;
  else if (!config.store.place(run, incoming)) turnAway(run);
  run.isWhole = false;
  const time =
    config.watermark === undefined ? -Infinity : config.watermark.observe(run, incoming.timestamp, incoming.mark);
  state.arrivals++;
  if (time > state.event.time) offerWatermark(run, time);
}

function dropOrRethrow(run: Run, error: unknown): void {
  if (!run.isWhole || !isInvalidElement(error)) throw error;
  const { config, incoming, state } = run;
  incoming.isOwed = false;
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

function turnAway(run: Run, cause?: 'tooFarAhead'): void {
  const { element, key, timestamp } = run.incoming;
  const reason = cause ?? (run.config.watermark && timestamp <= closedUpTo(run) ? 'late' : 'unassigned');
  run.incoming.isOwed = false;
  drop(run, { reason, element, key, timestamp, watermark: run.state.event.time });
}

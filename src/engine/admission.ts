import { isInvalidElement } from '../input/invalid-element.js';
import { toKey } from '../input/key.js';
import { toTimestamp } from '../input/timestamp.js';
import { likelyUnit } from '../time/units.js';
import { offerWatermark } from './clocks.js';
import { closedUpTo } from './deadlines.js';
import { drop } from './output.js';
import type { DroppedElement } from './pane.js';
import type { Incoming, Run } from './run.js';

/** Reads the incoming element, puts it into its windows or reports it, and moves the watermark. */
export function admit(run: Run): void {
  try {
    readAndPlace(run, run.incoming);
  } catch (error) {
    if (!run.isWhole || !isInvalidElement(error)) throw error;
    const { config, incoming, state } = run;
    incoming.isOwed = false;
    if (!config.dropsInvalid) throw error;
    drop(run, { reason: 'invalid', element: incoming.element, watermark: state.event.time });
  }
}

function readAndPlace(run: Run, incoming: Incoming): void {
  const { config, state } = run;
  const { caller, watermark } = config;
  const { element } = incoming;
  const timestamp = (incoming.timestamp = config.timestamp
    ? toTimestamp(caller, config.timestamp(element))
    : Math.floor(state.processing.time));
  incoming.key = config.key && toKey(caller, 'key', config.key(element));
  incoming.selected = config.contents.select(element);
  if (config.distinct) incoming.id = config.distinct.idOf(element);
  const mark = watermark?.read?.(element, caller);
  if (watermark && likelyUnit(timestamp)) warnOfUnit(run, timestamp);
  if (watermark?.maxAhead !== undefined && timestamp > state.processing.time + watermark.maxAhead) {
    turnAway(run, 'tooFarAhead');
    return;
  }
  if (config.distinct?.isRepeat(run, incoming)) incoming.isOwed = false;
  else if (!place(run, incoming)) turnAway(run, watermark && timestamp <= closedUpTo(run) ? 'late' : 'unassigned');
  run.isWhole = false;
  const time = watermark ? watermark.observe(run, timestamp, mark) : -Infinity;
  state.arrivals++;
  if (time > state.event.time) offerWatermark(run, time);
}

function place(run: Run, incoming: Incoming): boolean {
  try {
    return run.config.store.place(run, incoming);
  } catch (error) {
    // A store rejects an element before it changes anything. Any other error may have come halfway.
    run.isWhole &&= isInvalidElement(error);
    throw error;
  }
}

function warnOfUnit(run: Run, timestamp: number): void {
  if (run.hasWarned) return;
  run.hasWarned = true;
  const cure = `${timestamp < 1e12 ? 'multiply' : 'divide'} it by 1000`;
  run.outlet.warn(
    `${run.config.caller}: the timestamp ${timestamp} is read as milliseconds; if it is in ${likelyUnit(timestamp)}, ${cure}.`,
  );
}

function turnAway(run: Run, reason: DroppedElement<unknown, unknown>['reason']): void {
  const { element, key, timestamp } = run.incoming;
  run.incoming.isOwed = false;
  drop(run, { reason, element, key, timestamp, watermark: run.state.event.time });
}

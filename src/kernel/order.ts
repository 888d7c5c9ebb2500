import { isInvalidElement } from '../input/invalid-element.js';
import { type Tie, toTie } from '../input/tie.js';
import { turnAway } from './admission.js';
import { moveWatermark, timeAllowed } from './clocks.js';
import type { Ordering } from './config.js';
import { checkLimits } from './limits.js';
import { drop } from './output.js';
import { addToQueue, queueOf, queuePart, takeFromQueue, unfiredInQueue } from './queue.js';
import type { Incoming, Run } from './run.js';

// The rule of order: however elements arrive within the watermark's bound, the logic sees the sorted stream. An element
// waits until the watermark reaches its timestamp. Time then goes from alarm to alarm, and stands at `timestamp - 1`
// for each element, so that nothing depends on how far the watermark jumped.

export function orderBy(caller: string, thenBy: ((element: unknown) => unknown) | undefined): Ordering {
  const tieOf = thenBy ? (element: unknown) => toTie(caller, thenBy(element)) : () => 0;
  return {
    part: queuePart(tieOf),
    take: (run, incoming) => take(run, incoming, tieOf(incoming.element)),
    advance: (run, goal) => advance(run, goal, goal),
    drain: (run) => advance(run, stopTime(run) - 1, Infinity),
    size: (run) => queueOf(run).size,
    unfired: unfiredInQueue,
  };
}

/** The end of input is not the end of time, which stops here. Ask before the watermark goes to infinity. */
export const stopTime = (run: Run): number => Math.max(queueOf(run).newest, timeAllowed(run));

/** A deadline passes a millisecond ahead of the watermark, and what the end of input decides must not seem earlier. */
export function stopNoEarlier(run: Run, time: number): void {
  const queue = queueOf(run);
  if (time > queue.newest) queue.newest = time;
}

function take(run: Run, incoming: Incoming, tie: Tie): 'late' | undefined {
  const { state, config } = run;
  if (incoming.timestamp <= state.event.time) {
    config.logic.onLate?.(run, incoming);
    return 'late';
  }
  const queue = queueOf(run);
  if (incoming.timestamp > queue.newest) queue.newest = incoming.timestamp;
  if (config.logic.onArrival?.(run, incoming, tie) ?? true) addToQueue(run, incoming, tie, state.arrivals);
  incoming.isUnaccounted = false;
  return undefined;
}

/** Takes the watermark to `goal`, and on the way places the elements stamped up to `newest`. */
function advance(run: Run, goal: number, newest: number): void {
  const { state } = run;
  const { event } = state;
  run.goal = goal;
  for (;;) {
    const hasElement = state.firstQueued <= newest && state.firstQueued < Infinity;
    const stop = Math.max(hasElement ? state.firstQueued - 1 : goal, event.time);
    const hasAlarm = event.next <= stop && event.alarms !== undefined;
    moveWatermark(run, hasAlarm ? Math.max(event.next, event.time) : stop);
    if (!hasAlarm && !hasElement) return;
    if (!hasAlarm) placeFirst(run);
    if (run.rest !== undefined || run.outlet.isFull?.()) {
      (run.rest ??= []).push(() => advance(run, goal, newest));
      return;
    }
  }
}

function placeFirst(run: Run): void {
  const arriving = run.incoming;
  const { element, timestamp, key, selected, id, isUnaccounted } = takeFromQueue(run);
  const incoming = (run.incoming = { element, timestamp, key, selected, id, isUnaccounted });
  try {
    const refusal = run.config.logic.place(run, incoming);
    if (refusal !== undefined) turnAway(run, refusal);
  } catch (error) {
    const isInvalid = isInvalidElement(error) && incoming.isUnaccounted;
    if (isInvalid && run.config.dropsInvalid)
      drop(run, { reason: 'invalid', element, watermark: run.state.event.time });
    else {
      if (!isInvalid && incoming.isUnaccounted) turnAway(run, 'unassigned');
      throw error;
    }
  } finally {
    run.incoming = arriving;
  }
  run.state.arrivals++;
  checkLimits(run);
}

import { first } from '../collections/tree.js';
import { cancelAlarm } from './alarms.js';
import type { Config } from './config.js';
import type { Run } from './run.js';
import { type Clock, nextDue, type State } from './state.js';

/** Runs the clock's alarms up to and including `until`, those set on the way too. It stood at `from` before. */
export function runAlarms(run: Run, clock: Clock, from: number, until: number): void {
  const move = (run.move = clock === run.clock ? { from, reached: from } : undefined);
  for (let alarm; clock.next <= until && (alarm = first(clock.alarms));) {
    cancelAlarm(run, alarm);
    if (move && alarm.time > move.reached) move.reached = alarm.time;
    // At the end of input the processing clock has not really moved, but a timer should find that its time has come.
    if (alarm.time > clock.time) clock.time = alarm.time;
    run.config.logic.onAlarm(run, alarm);
    if (clock.next <= until && run.outlet.isFull?.()) {
      run.rest = [() => runAlarms(run, clock, from, until)];
      return;
    }
  }
  run.move = undefined;
}

/** `time` must not be below the watermark. */
export function moveWatermark(run: Run, time: number): void {
  const clock = run.state.event;
  const from = clock.time;
  clock.time = time;
  if (run.config.inspect && time > from) run.config.inspect({ type: 'watermarkMoved', from, watermark: time });
  if (clock.next <= time) runAlarms(run, clock, from, time);
}

/** Moves the watermark to where elements or the host have taken it, unless it is held. */
export function offerWatermark(run: Run, time: number): void {
  const { state } = run;
  const furthest = Math.max(time, state.heldBack);
  state.heldBack = state.hold === 'watermark' ? furthest : -Infinity;
  if (state.hold === 'watermark' || furthest < state.event.time) return;
  if (run.config.order === undefined) moveWatermark(run, furthest);
  else run.config.order.advance(run, furthest);
}

/** How far event time may go by now. A silence moves the watermark only as far as something needs. */
export const timeAllowed = ({ config, state }: Run): number =>
  Math.max(state.event.time, config.watermark?.idleness?.reach(state) ?? -Infinity);

export function moveProcessingTime(run: Run, time: number): void {
  const clock = run.state.processing;
  const from = clock.time;
  if (time > from) clock.time = time;
  run.config.watermark?.idleness?.catchUp(run);
  if (clock.next <= clock.time) runAlarms(run, clock, from, clock.time);
}

/** The processing time at which something is next due. */
export function nextTimer(config: Config, state: State): number | undefined {
  const idleAt = nextDue(state) < Infinity ? config.watermark?.idleness?.dueAt(state) : undefined;
  const time = idleAt === undefined ? state.processing.next : Math.min(state.processing.next, idleAt);
  return time < Infinity ? time : undefined;
}

import { from, identity, type Observable, type OperatorFunction, pipe } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { evictorOf, triggerOf, windowOf } from '../../conformance/parts.js';
import { BOUND, type Contender, type Event, type Tally, type Workload } from '../workloads.js';

const key = (event: Event): string => event.key;
const timestamp = (event: Event): number => event.at;
const sum = lib.sumOf((event: Event) => event.value);
// A count trigger leaves each window's last few elements unfired, as Flink does.
const onDropped = (): void => undefined;

export const EARLY_EVERY = 50;
export const BATCH_SIZE = 20;

export const windowed = (
  { window, trigger, evictor }: Workload,
  ownTrigger = trigger && triggerOf(trigger),
): OperatorFunction<Event, lib.Pane<string, number>> =>
  pipe(
    lib.windowByEventTime({
      window: windowOf(window),
      timestamp,
      key,
      watermark: lib.boundedOutOfOrderness(BOUND),
      onDropped,
    }),
    ownTrigger ? lib.withTrigger(ownTrigger) : identity,
    evictor ? lib.withEvictor(evictorOf(evictor)) : identity,
    lib.withAggregate(sum),
  );

export function tallyOf(panes: Observable<{ readonly value: number }>): Tally {
  const tally = { panes: 0, total: 0 };
  panes.subscribe((pane) => {
    tally.panes++;
    tally.total += pane.value;
  });
  return tally;
}

export const operators: Contender = (workload, events) => tallyOf(from(events).pipe(windowed(workload)));

export const earlyAndLate: Contender = (workload, events) =>
  tallyOf(from(events).pipe(windowed(workload, lib.earlyAndLate({ early: lib.countTrigger(EARLY_EVERY) }))));

/** The timeout is set and deleted for each batch, but never comes, so that the panes do not depend on the speed. */
export const countOrTimeout: Contender = (workload, events) =>
  tallyOf(from(events).pipe(windowed(workload, lib.countOrTimeoutTrigger(BATCH_SIZE, '1h'))));

export const ordered: Contender = ({ window }, events) =>
  tallyOf(
    from(events).pipe(
      lib.windowByEventTime({ window: windowOf(window), timestamp, key, watermark: lib.boundedOutOfOrderness(BOUND) }),
      lib.withOrder(),
      lib.withAggregate(sum),
    ),
  );

/** On the real clock, which it reads for every event. */
export const processingTime: Contender = ({ window }, events) =>
  tallyOf(from(events).pipe(lib.windowByProcessingTime({ window: windowOf(window), key }), lib.withAggregate(sum)));

export const pureStep: Contender = ({ window }, events) => {
  const watermark = lib.boundedOutOfOrderness(BOUND);
  const machine = lib.createWindowMachine({
    timeDomain: 'event',
    window: windowOf(window),
    timestamp,
    key,
    watermark,
    aggregate: sum,
  });
  const tally = { panes: 0, total: 0 };
  let state = machine.initial;
  const take = (event: lib.MachineEvent<Event>): void => {
    const step = machine.step(state, event);
    state = step.state;
    for (const pane of step.emissions) {
      tally.panes++;
      tally.total += pane.value;
    }
  };
  for (const value of events) take({ type: 'element', value });
  take({ type: 'end' });
  return tally;
};

import { identity, Subject, VirtualTimeScheduler } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { evictorOf, triggerOf, windowOf } from './parts.js';
import type { Input, Outcome, Trace, TraceElement } from './trace.js';

type Dropped = lib.Dropped<TraceElement, string>;

export interface Replay {
  /** Starts a trace, and gives the function that takes each of its steps. */
  readonly start: (trace: Trace) => (input: Input) => Outcome;
  /** Its panes list their ids in no particular order. */
  readonly isUnordered?: true;
}

function outcomeOf(
  panes: readonly lib.Pane<string, readonly { id: number }[]>[],
  dropped: readonly Dropped[],
): Outcome {
  return {
    panes: panes.map(({ key, window, value }) => ({
      key,
      ...(window.end < Infinity && window),
      ids: value.map(({ id }) => id),
    })),
    late: dropped.some(({ reason }) => reason === 'late'),
  };
}

/** Commutative and changed in place, so that it goes through shared slices and tests the machine's cloning. */
const bagOfIds: lib.Aggregate<TraceElement, { id: number }[], { id: number }[]> = {
  initial: [],
  add(bag, { id }) {
    bag.push({ id });
    return bag;
  },
  merge(bag, other) {
    bag.push(...other);
    return bag;
  },
  clone: (bag) => [...bag],
  commutative: true,
};

const timestamp = ({ at }: TraceElement): number => at;
const key = (element: TraceElement): string => element.key;

const throughStep =
  (aggregate: typeof bagOfIds | undefined, reloads: boolean): Replay['start'] =>
  ({ timeDomain, window, trigger, evictor, allowedLateness }) => {
    const machine = lib.createWindowMachine({
      ...(timeDomain === 'event'
        ? { timeDomain, timestamp, allowedLateness, watermark: lib.manualWatermarks() }
        : { timeDomain }),
      key,
      window: windowOf(window),
      trigger: trigger && triggerOf(trigger),
      evictor: evictor && evictorOf(evictor),
      aggregate,
    });
    let state = machine.initial;
    return (input) => {
      const step = machine.step(state, eventOf(input));
      state = step.state;
      if (reloads) {
        const restored = lib.decodeSnapshot(machine, lib.encodeSnapshot(machine, state));
        if (restored._tag === 'Left') throw restored.left;
        state = restored.right;
      }
      return outcomeOf(step.emissions, step.dropped);
    };
  };

function eventOf(input: Input): lib.MachineEvent<TraceElement> {
  if ('element' in input) return { type: 'element', value: input.element };
  return 'clock' in input
    ? { type: 'timer', domain: 'processing', time: input.clock }
    : { type: 'timer', domain: 'event', time: input.watermark };
}

const throughOperators: Replay['start'] = ({ timeDomain, window, trigger, evictor, allowedLateness }) => {
  const source = new Subject<TraceElement>();
  const watermarks = new Subject<number>();
  const scheduler = new VirtualTimeScheduler();
  const panes: lib.Pane<string, readonly TraceElement[]>[] = [];
  const dropped: Dropped[] = [];
  const errors: unknown[] = [];
  const options = { window: windowOf(window), key, scheduler, onDropped: (drop: Dropped) => dropped.push(drop) };
  source
    .pipe(
      timeDomain === 'event'
        ? lib.windowByEventTime({ ...options, timestamp, watermarks, allowedLateness })
        : lib.windowByProcessingTime(options),
      trigger ? lib.withTrigger(triggerOf(trigger)) : identity,
      evictor ? lib.withEvictor(evictorOf(evictor)) : identity,
    )
    .subscribe({ next: (pane) => panes.push(pane), error: (error) => errors.push(error) });

  return (input) => {
    if ('element' in input) source.next(input.element);
    else if ('watermark' in input) watermarks.next(input.watermark);
    else {
      scheduler.maxFrames = input.clock;
      scheduler.flush();
      scheduler.frame = input.clock;
    }
    if (errors.length) throw errors[0];
    return outcomeOf(panes.splice(0), dropped.splice(0));
  };
};

export const replays: Record<string, Replay> = {
  step: { start: throughStep(undefined, false) },
  'step with an aggregate': { start: throughStep(bagOfIds, false), isUnordered: true },
  'the operators': { start: throughOperators },
  'step, restored after every step': { start: throughStep(undefined, true) },
  'step with an aggregate, restored after every step': { start: throughStep(bagOfIds, true), isUnordered: true },
};

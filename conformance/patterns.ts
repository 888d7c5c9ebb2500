import { Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import type { JobOutcome, JobTrace, MatchSpec } from './job-trace.js';
import type { TraceElement } from './trace.js';

type Test = (element: TraceElement) => boolean;

interface Pattern extends Pick<MatchSpec, 'within' | 'again'> {
  readonly timestamp: (element: TraceElement) => number;
  readonly key: (element: TraceElement) => string;
  readonly steps: readonly Test[];
  readonly unless: Test | undefined;
  readonly outcomes: readonly ('matched' | 'timedOut' | 'unfinished')[];
}

function valueIn(values: readonly number[]): Test {
  const isListed = Array.from({ length: 100 }, (_, value) => values.includes(value));
  return ({ value }) => isListed[value] === true;
}

/** The options that ask for what Flink reports. */
export const patternOf = ({ steps, within, again, unless }: MatchSpec): Pattern => ({
  timestamp: ({ at }) => at,
  key: ({ key }) => key,
  steps: steps.map(valueIn),
  within,
  again,
  unless: unless && valueIn(unless),
  outcomes: ['matched', 'timedOut', 'unfinished'],
});

export type PatternTrace = JobTrace & { readonly match: MatchSpec };

export const isPattern = (trace: JobTrace): trace is PatternTrace => trace.match !== undefined;

const outcomeOf = (
  matches: readonly { readonly outcome: string; readonly elements: readonly TraceElement[] }[],
  dropped: readonly lib.Dropped<TraceElement, string>[],
): JobOutcome => ({
  results: matches.map(({ outcome, elements }) => ({
    outcome: outcome === 'unfinished' ? 'timedOut' : outcome,
    ids: elements.map(({ id }) => id),
  })),
  late: dropped.flatMap((drop) => (drop.reason === 'late' ? drop.element.id : [])),
});

function throughStep({ match, steps }: PatternTrace, reloads: boolean): JobOutcome {
  const machine = lib.createMatchMachine({ ...patternOf(match), watermark: lib.manualWatermarks() });
  const events = steps.map((step): lib.MachineEvent<TraceElement> =>
    'element' in step
      ? { type: 'element', value: step.element }
      : { type: 'timer', domain: 'event', time: step.watermark },
  );
  let state = machine.initial;
  const taken = [...events, { type: 'end' } as const].map((event) => {
    if (reloads) {
      const restored = lib.decodeSnapshot(machine, lib.encodeSnapshot(machine, state));
      if (restored._tag === 'Left') throw restored.left;
      state = restored.right;
    }
    const step = machine.step(state, event);
    state = step.state;
    return step;
  });
  return outcomeOf(
    taken.flatMap((step) => step.emissions),
    taken.flatMap((step) => step.dropped),
  );
}

function throughOperator({ match, steps }: PatternTrace): JobOutcome {
  const source = new Subject<TraceElement>();
  const watermarks = new Subject<number>();
  const matches: Parameters<typeof outcomeOf>[0][number][] = [];
  const dropped: lib.Dropped<TraceElement, string>[] = [];
  const errors: unknown[] = [];
  source
    .pipe(lib.matchByEventTime({ ...patternOf(match), watermarks, onDropped: (drop) => dropped.push(drop) }))
    .subscribe({ next: (result) => matches.push(result), error: (error) => errors.push(error) });
  for (const step of steps) {
    if ('element' in step) source.next(step.element);
    else watermarks.next(step.watermark);
  }
  source.complete();
  if (errors.length) throw errors[0];
  return outcomeOf(matches, dropped);
}

export const patternReplays: Record<string, (trace: PatternTrace) => JobOutcome> = {
  step: (trace) => throughStep(trace, false),
  'step, restored after every step': (trace) => throughStep(trace, true),
  'the operator': throughOperator,
};

import { type Observable, Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import type { JobOutcome, JobTrace } from './job-trace.js';
import type { TraceElement } from './trace.js';

/** A trace's job, as a machine and as a pipe, whose elements are `T`. */
interface Job<T, Out> {
  readonly machine: lib.Machine<T, string, Out>;
  readonly inputOf: (element: TraceElement) => T;
  readonly pipe: (
    source: Observable<TraceElement>,
    options: { watermarks: Observable<number>; onDropped: (drop: lib.Dropped<T, string>) => void },
  ) => Observable<Out>;
  readonly resultOf: (output: Out) => JobOutcome['results'][number];
  readonly idOf: (element: T) => number;
}

const outcomeOf = <T, Out>(
  { resultOf, idOf }: Job<T, Out>,
  outputs: readonly Out[],
  dropped: readonly lib.Dropped<T, string>[],
): JobOutcome => ({
  results: outputs.map(resultOf),
  late: dropped.flatMap((drop) => (drop.reason === 'late' ? idOf(drop.element) : [])),
});

function throughStep<T, Out>(job: Job<T, Out>, { steps }: JobTrace, reloads: boolean): JobOutcome {
  const { machine, inputOf } = job;
  const events = steps.map((step): lib.MachineEvent<T> =>
    'element' in step
      ? { type: 'element', value: inputOf(step.element) }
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
    job,
    taken.flatMap((step) => step.emissions),
    taken.flatMap((step) => step.dropped),
  );
}

function throughOperator<T, Out>(job: Job<T, Out>, { steps }: JobTrace): JobOutcome {
  const source = new Subject<TraceElement>();
  const watermarks = new Subject<number>();
  const outputs: Out[] = [];
  const dropped: lib.Dropped<T, string>[] = [];
  const errors: unknown[] = [];
  job
    .pipe(source, { watermarks, onDropped: (drop) => dropped.push(drop) })
    .subscribe({ next: (output) => outputs.push(output), error: (error) => errors.push(error) });
  for (const step of steps) {
    if ('element' in step) source.next(step.element);
    else watermarks.next(step.watermark);
  }
  source.complete();
  if (errors.length) throw errors[0];
  return outcomeOf(job, outputs, dropped);
}

/** Each way to replay a trace, by name. */
export const jobReplays = <Trace extends JobTrace, T, Out>(
  jobOf: (trace: Trace) => Job<T, Out>,
): Record<string, (trace: Trace) => JobOutcome> => ({
  step: (trace) => throughStep(jobOf(trace), trace, false),
  'step, restored after every step': (trace) => throughStep(jobOf(trace), trace, true),
  'the operator': (trace) => throughOperator(jobOf(trace), trace),
});

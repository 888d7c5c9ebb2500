import { BehaviorSubject, type Observable, type OperatorFunction, Subject, VirtualTimeScheduler } from 'rxjs';
import type { Dropped, InspectEvent, Pane } from 'rxjs-event-time';
import { readOutage } from '../model/outage.js';
import { type Sample, type Setup, spanOf } from '../model/setup.js';
import { isPlaneTime, parseTime, TIME_ADVICE } from '../model/time.js';
import { written } from '../pipe/expression.js';
import { operatorsOf } from '../pipe/operators.js';

export type SamplePane = Pane<string, readonly Sample[] | number>;
export type SampleDecision = InspectEvent<Sample, string>;

/** An event, a change of `holdWhile`, or the end of input. */
type Input = Sample | 'hold' | 'release' | 'end';

/** One input to the pipe, and all that came of it. */
export interface Step {
  readonly time: number;
  readonly cause: Input | 'timer';
  /** Whether `holdWhile` was true as the step began. */
  readonly wasHeld: boolean;
  readonly decisions: SampleDecision[];
  readonly panes: SamplePane[];
  readonly dropped: Dropped<Sample, string>[];
}

/** Whether `withEmptyWindows` made this pane. */
export const isEmptyPane = ({ count }: SamplePane): boolean => count === 0;

export interface Simulation {
  readonly steps: readonly Step[];
  /** Why there are no steps. */
  readonly problem?: string;
}

// Far more than a plane can show, and far less than would stall the page.
const MAX_DECISIONS = 30_000;
const MAX_PANES = 2500;

/** Runs the real operators on a virtual clock. */
export function simulate(setup: Setup): Simulation {
  try {
    if (!isPlaneTime(parseTime(setup.until))) throw new Error(`Input ends at “${setup.until}”; ${TIME_ADVICE}.`);
    return { steps: record(setup) };
  } catch (error) {
    return { steps: [], problem: error instanceof Error ? error.message : String(error) };
  }
}

const tooMany = (limit: number, things: string): Error =>
  new Error(
    `These options give more than ${limit.toLocaleString('en')} ${things}, too many to draw. ` +
      'Use a longer slide or period, a larger count, or fewer events.',
  );

function record(setup: Setup): Step[] {
  const scheduler = new VirtualTimeScheduler();
  const events$ = new Subject<Sample>();
  const isDown$ = new BehaviorSubject(false);
  const { outage, problem } = readOutage(setup);
  if (problem) throw new Error(problem);
  const steps: Step[] = [];
  let decisions = 0;
  let panes = 0;
  let isFeeding = false;
  let failure: Error | undefined;

  function begin(cause: Step['cause']): Step {
    const step = { time: scheduler.now(), cause, wasHeld: isDown$.value, decisions: [], panes: [], dropped: [] };
    steps.push(step);
    return step;
  }

  /** Whatever happens unprompted is the work of a timer. */
  function currentStep(): Step {
    const last = steps.at(-1);
    return last && (isFeeding || (last.cause === 'timer' && last.time === scheduler.now())) ? last : begin('timer');
  }

  function inspect(decision: SampleDecision): void {
    if (failure) throw failure;
    if (++decisions > MAX_DECISIONS) throw tooMany(MAX_DECISIONS, 'decisions');
    currentStep().decisions.push(decision);
  }

  function feed(cause: Input, time: number): void {
    const send = (): void => {
      begin(cause);
      isFeeding = true;
      if (cause === 'end') events$.complete();
      else if (typeof cause === 'string') isDown$.next(cause === 'hold');
      else events$.next(cause);
      isFeeding = false;
    };
    // Queueing again at that instant lets a timer due then go first, as a step of its own.
    scheduler.schedule(() => void scheduler.schedule(send), time);
  }

  const operators = operatorsOf(setup, {
    scheduler: written('scheduler', scheduler),
    inspect: written('inspect', inspect),
    onDropped: written('onDropped', (dropped: Dropped<Sample, string>) => currentStep().dropped.push(dropped)),
    ...(outage?.holds && { holdWhile: written('isDown$', isDown$) }),
  });
  const panes$ = operators.reduce<Observable<unknown>>(
    (source, operator) => source.pipe(operator.evaluate() as OperatorFunction<unknown, unknown>),
    events$,
  );
  panes$.subscribe({
    next(pane) {
      if (++panes > MAX_PANES) failure ??= tooMany(MAX_PANES, 'panes');
      currentStep().panes.push(pane as SamplePane);
    },
    error(error: Error) {
      failure = error;
    },
  });

  if (outage?.holds) feed('hold', outage.from);
  for (const event of setup.events) feed(event, event.arrives);
  if (outage?.holds && outage.until <= spanOf(setup)) feed('release', outage.until);
  feed('end', spanOf(setup));
  scheduler.flush();
  if (failure) throw failure;
  // The driver may wake to find that a deadline has moved.
  return steps.filter(
    (step) => step.cause !== 'timer' || step.panes.length || step.decisions.some(({ type }) => type !== 'waiting'),
  );
}

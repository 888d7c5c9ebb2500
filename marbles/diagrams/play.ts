import { isObservable, Observable, type SchedulerAction, type SchedulerLike, Subscription } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { witnessing } from '../../operators/driver/witness.js';
import { refuse } from '../checks.js';
import { printDrop, printOutput } from '../report/notation.js';
import { Timeline } from '../report/timeline.js';
import { type Letters, printError } from '../report/values.js';
import { printTime } from '../times.js';
import { readDiagram } from './diagram.js';
import { type Arrival, lookUp } from './input.js';
import { CALLER, type MarbleTest, type Probe } from './marble-test.js';
import { COMPLETION, type Observation } from './observation.js';

export interface Script {
  readonly arrivals: readonly Arrival[];
  readonly right: readonly Arrival[];
  readonly letters: Letters;
  readonly frame: number;
  readonly unsubscribeAt: number | undefined;
  readonly pipe: MarbleTest<unknown, unknown>['pipe'];
}

export interface Recording {
  readonly outputs: readonly Observation[];
  readonly drops: readonly Observation[];
  readonly timeline: Timeline;
}

const MAX_TASKS = 100_000;

/** A periodic trigger on input that never ends would otherwise hang the test, beyond the reach of any timeout. */
class BoundedScheduler extends TestScheduler {
  tasks = 0;

  override schedule<S>(work: (this: SchedulerAction<S>, state?: S) => void, delay?: number, state?: S): Subscription {
    return ++this.tasks > MAX_TASKS ? Subscription.EMPTY : super.schedule(work, delay, state);
  }
}

/** Runs the pipe in virtual time until nothing more can happen. */
export function play({ arrivals, right, letters, frame, unsubscribeAt, pipe }: Script): Recording {
  // It never compares: `expectObservable` is not offered.
  const scheduler = new BoundedScheduler(() => undefined);
  const timeline = new Timeline(() => scheduler.now(), letters);
  const outputs: Observation[] = [];
  const drops: Observation[] = [];

  function observe(kind: Observation['kind'], value: unknown, text: string): void {
    const isEnd = kind === 'complete' || kind === 'error';
    const line = isEnd ? timeline.end(text) : timeline.output(kind === 'next' ? `emit ${text}` : text);
    (kind === 'drop' ? drops : outputs).push({ time: scheduler.now(), kind, value, text, line });
  }

  const seenDrops = new Set<unknown>();
  const probe: Probe = {
    inspect: timeline.inspect,
    onDropped(drop) {
      // An operator that has the probe reports each drop twice: to the witness, and to its own `onDropped`.
      if (seenDrops.has(drop)) return;
      seenDrops.add(drop);
      observe('drop', drop, `drop ${printDrop(drop, letters)}`);
    },
  };

  function cold<V>(diagram: string, values?: Readonly<Record<string, V>>): Observable<V> {
    const marbles = readDiagram('the diagram of cold', diagram, frame);
    const meanings = values ?? Object.fromEntries(marbles.map(({ symbol }) => [symbol, symbol]));
    return replay(lookUp(marbles, meanings), scheduler, timeline) as Observable<V>;
  }

  function subscribe(): void {
    const output = pipe(replay(arrivals, scheduler, timeline), probe, cold, replay(right, scheduler, timeline));
    if (!isObservable(output)) refuse(CALLER, 'the result of pipe', output, 'return source.pipe(…)');
    const subscription = new Subscription();
    // Scheduled first, so that it precedes an arrival in the same frame, as it does in `expectObservable`.
    if (unsubscribeAt !== undefined) {
      scheduler.schedule(() => {
        timeline.input('!');
        subscription.unsubscribe();
      }, unsubscribeAt);
    }
    subscription.add(
      output.subscribe({
        next: (value) => observe('next', value, printOutput(value, letters)),
        error: (error: unknown) => observe('error', error, `error: ${printError(error)}`),
        complete: () => observe('complete', undefined, COMPLETION),
      }),
    );
  }

  witnessing(probe.onDropped, () => scheduler.run(subscribe));

  if (scheduler.tasks > MAX_TASKS) {
    throw new Error(
      `${CALLER}: the pipe is still running at ${printTime(scheduler.now())}, after ${MAX_TASKS} timers; ` +
        "end input with |, or pass unsubscribe, such as '----!'.",
    );
  }
  return { outputs, drops, timeline };
}

const replay = (arrivals: readonly Arrival[], scheduler: SchedulerLike, timeline: Timeline): Observable<unknown> =>
  new Observable((subscriber) => {
    for (const { time, symbol, element, label } of arrivals) {
      const arrive = (): void => {
        timeline.input(label);
        if (symbol === '|') subscriber.complete();
        else if (symbol === '#') subscriber.error(new Error('error'));
        else subscriber.next(element);
      };
      subscriber.add(scheduler.schedule(arrive, time));
    }
  });

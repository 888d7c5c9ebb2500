import { defer, from, mergeMap, type Observable, type ObservableInput, type RetryConfig } from 'rxjs';
import { type SchedulerLike, type Subscriber, Subscription, tap, throwError } from 'rxjs';
import { checkNotifier } from '../options.js';
import { outcomeOf } from './answer.js';
import { idSource } from './ids.js';
import { MAX_OVERSHOOT, type OutputQueue, type Waiting } from './queue.js';
import { pauseAfter } from './retry.js';
import type { Saver } from './saver.js';

/** Empties a queue. */
export interface Sender {
  /** Gives an output what it needs before it waits. */
  readonly label: (output: Waiting) => Waiting;
  /** Hears of each output, in the middle of its step. The step has `made` so many, and found the machine at this `size`. */
  readonly keepUp: (made: number, size: number) => void;
  /** Does all that can be done now. Call it only between steps. */
  readonly advance: () => void;
  readonly stop: () => void;
}

export interface SenderContext {
  readonly scheduler: SchedulerLike;
  readonly subscriber: Subscriber<unknown>;
  readonly queue: OutputQueue;
  readonly saver: Saver | undefined;
  readonly emit: (value: unknown) => void;
  /** Has `advance` called, in the driver's turn. */
  readonly wake: () => void;
}

export interface SendSettings {
  readonly caller: string;
  readonly send: (values: unknown[]) => ObservableInput<unknown>;
  readonly maxPanes: number;
  readonly maxWaiting: number;
  readonly retry: RetryConfig | undefined;
  readonly onSendError: ((error: unknown, values: unknown[]) => void) | undefined;
}

const FAILURES_BEFORE_WARNING = 3;

/** Sends the oldest outputs until they are acknowledged, one send at a time, and only then emits them. */
export function retryingSender(settings: SendSettings, context: SenderContext): Sender {
  const { caller, send, maxPanes, maxWaiting, retry, onSendError = warnOnce } = settings;
  const { scheduler, subscriber, queue, saver, emit, wake } = context;
  const nextId = idSource();
  const lifetime = new Subscription();
  const acknowledged: unknown[] = [];
  /** It starts above a restored backlog, and comes down with it. Or else a restart after the error would fail at once. */
  let limit = Infinity;
  let isOverLimit = false;
  let failures = 0;
  /** As `failures`, but `resetOnSuccess` starts it again too. */
  let retries = 0;
  let hasWarned = false;
  let isAdvancing = false;
  /** What to do next, or nothing while a send or a pause is under way. A loop takes these, so the stack stays flat. */
  let move: (() => void) | undefined = sendOldest;

  function overLimit(): RangeError {
    const cure = 'check that send completes, or raise the limit';
    return new RangeError(`${caller}: ${queue.size} panes wait, which is over maxWaiting (${maxWaiting}); ${cure}.`);
  }

  function advance(): void {
    if (isOverLimit) throw overLimit();
    isAdvancing = true;
    while (move && !subscriber.closed && (move !== sendOldest || maySend())) {
      const current = move;
      move = undefined;
      current();
    }
    isAdvancing = false;
  }

  function maySend(): boolean {
    if (!queue.size) return false;
    // Outputs that wait only for a save must not run into the limit.
    const isUrgent = queue.size * 2 >= maxWaiting;
    return (saver?.beforeSend(Math.min(maxPanes, queue.size), isUrgent) ?? true) && !subscriber.closed;
  }

  function waitFor(work: Observable<unknown>, onDone: () => void, onError: (error: unknown) => void): void {
    const resumeWith = (next: () => void): void => {
      move = next;
      if (!isAdvancing) wake();
    };
    lifetime.add(
      work.subscribe({
        complete: () => resumeWith(onDone),
        error: (error: unknown) => resumeWith(() => onError(error)),
      }),
    );
  }

  function sendOldest(): void {
    const values = queue.oldest(maxPanes).map(({ value }) => value);
    // Taken out at once, so that they are not reported if the subscription ends before the next move.
    const complete = (): void => values.forEach(() => acknowledged.push(queue.take()?.value));
    const sending = startSend([...values]).pipe(mergeMap(takeAnswer), tap({ complete }));
    waitFor(sending, finishSend, (error) => pause(error, values));
  }

  function startSend(values: unknown[]): Observable<unknown> {
    let answer;
    try {
      answer = send(values);
    } catch (error) {
      return throwError(() => error);
    }
    // No retry could cure this, and each might deliver the outputs once more.
    checkNotifier(caller, 'the result of send', answer, 'return a Promise or an Observable, or [] if it is done');
    return from(answer);
  }

  function takeAnswer(answer: unknown): Observable<never> {
    const complete = (): void => {
      if (retry?.resetOnSuccess) retries = 0;
    };
    return outcomeOf(caller, answer).pipe(tap({ complete }));
  }

  function warnOnce(error: unknown): void {
    if (hasWarned || failures < FAILURES_BEFORE_WARNING) return;
    hasWarned = true;
    const cure = 'Pass onSendError to handle failures.';
    console.warn(`${caller}: ${failures} sends in a row have failed, and it warns only once. ${cure}`, error);
  }

  function finishSend(): void {
    failures = retries = 0;
    if (saver) saver.acknowledge(acknowledged.length, emitAcknowledged);
    else emitAcknowledged();
    move = sendOldest;
  }

  function emitAcknowledged(): void {
    for (const value of acknowledged.splice(0)) if (!subscriber.closed) emit(value);
  }

  function pause(error: unknown, values: unknown[]): void {
    const attempts = ++retries;
    failures++;
    onSendError(error, values);
    waitFor(
      defer(() => pauseAfter(error, attempts, retry, scheduler)),
      () => (move = sendOldest),
      (finalError) => {
        throw finalError;
      },
    );
  }

  return {
    advance,
    label: ({ value, key, window, count, id = nextId() }) => ({
      value: { ...(value as object), id },
      key,
      window,
      count,
      id,
    }),
    keepUp(made, size) {
      const waitedBefore = queue.size - made;
      limit = Math.min(limit, waitedBefore + maxWaiting);
      isOverLimit = waitedBefore >= limit;
      if (made === maxWaiting + size + MAX_OVERSHOOT) throw overLimit();
    },
    stop() {
      lifetime.unsubscribe();
      emitAcknowledged();
    },
  };
}

import { defer, from, type Observable, type ObservableInput, type RetryConfig, type SchedulerLike } from 'rxjs';
import { mergeMap, type Subscriber, Subscription, tap, throwError } from 'rxjs';
import { checkNotifier } from '../options.js';
import { outcomeOf } from './answer.js';
import { idSource } from './ids.js';
import type { AnyPane, OutputQueue } from './queue.js';
import { pauseAfter } from './retry.js';
import type { Saver } from './saver.js';

/** Empties a queue. */
export interface Sender {
  /** Gives a pane what it needs before it waits. */
  readonly label: (pane: AnyPane) => AnyPane;
  /** Does all that can be done now. Call it only between steps. */
  readonly advance: () => void;
  readonly stop: () => void;
}

/** What a sender works with. */
export interface SenderContext {
  readonly scheduler: SchedulerLike;
  readonly subscriber: Subscriber<unknown>;
  readonly queue: OutputQueue;
  readonly saver: Saver | undefined;
  readonly emit: (pane: AnyPane) => void;
  /** Has `advance` called, in the driver's turn. */
  readonly wake: () => void;
}

export type StartSender = (context: SenderContext) => Sender;

export interface SendSettings {
  readonly caller: string;
  readonly send: (panes: AnyPane[]) => ObservableInput<unknown>;
  readonly maxPanes: number;
  readonly maxWaiting: number;
  readonly retry: RetryConfig | undefined;
  readonly onSendError: ((error: unknown, panes: AnyPane[]) => void) | undefined;
}

const FAILURES_BEFORE_WARNING = 3;

/** Sends the oldest panes until they are acknowledged, one send at a time, and only then emits them. */
export function retryingSender(
  settings: SendSettings,
  { scheduler, subscriber, queue, saver, emit, wake }: SenderContext,
): Sender {
  const { caller, send, maxPanes, maxWaiting, retry, onSendError = warnOnce } = settings;
  const nextId = idSource();
  const lifetime = new Subscription();
  const acknowledged: AnyPane[] = [];
  let newPanes = 0;
  let failures = 0;
  /** As `failures`, but `resetOnSuccess` starts it again too. */
  let retries = 0;
  let hasWarned = false;
  let isAdvancing = false;
  /** What to do next, or nothing while a send or a pause is under way. A loop takes these, so the stack stays flat. */
  let move: (() => void) | undefined = sendOldest;

  function advance(): void {
    const before = queue.size - newPanes;
    const isOverLimit = newPanes > 0 && before >= maxWaiting;
    newPanes = 0;
    if (isOverLimit) {
      const cure = 'check that send completes, or raise the limit';
      throw new RangeError(`${caller}: ${queue.size} panes wait, which is over maxWaiting (${maxWaiting}); ${cure}.`);
    }
    isAdvancing = true;
    while (move && !subscriber.closed && (queue.size || acknowledged.length)) {
      const current = move;
      move = undefined;
      current();
    }
    isAdvancing = false;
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
    const panes = queue.oldest(maxPanes).map(({ pane }) => pane);
    const count = panes.length;
    saver?.beforeSend(count);
    if (subscriber.closed) return;
    // Taken out at once, so that they are not reported if the subscription ends before the next move.
    const complete = (): void => queue.remove(count).forEach(({ pane }) => acknowledged.push(pane));
    waitFor(startSend([...panes]).pipe(mergeMap(takeAnswer), tap({ complete })), finishSend, (error) =>
      pause(error, panes),
    );
  }

  function startSend(panes: AnyPane[]): Observable<unknown> {
    let answer;
    try {
      answer = send(panes);
    } catch (error) {
      return throwError(() => error);
    }
    // No retry could cure this, and each might deliver the panes once more.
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
    saver?.afterAcknowledgement(acknowledged.length);
    emitAcknowledged();
    move = sendOldest;
  }

  function emitAcknowledged(): void {
    for (const pane of acknowledged.splice(0)) if (!subscriber.closed) emit(pane);
  }

  function pause(error: unknown, panes: AnyPane[]): void {
    const attempts = ++retries;
    failures++;
    onSendError(error, panes);
    waitFor(
      defer(() => pauseAfter(error, attempts, retry, scheduler)),
      sendOldest,
      (finalError) => {
        throw finalError;
      },
    );
  }

  return {
    advance,
    label(pane) {
      newPanes++;
      return { ...pane, id: pane.id ?? nextId() };
    },
    stop() {
      lifetime.unsubscribe();
      emitAcknowledged();
    },
  };
}

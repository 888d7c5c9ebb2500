import { EMPTY, from, type Observable, type RetryConfig, type SchedulerLike } from 'rxjs';
import { concatMap, take, throwError, throwIfEmpty, timer } from 'rxjs';
import { checkCount, checkFlag, checkOptions, refuse } from '../../src/options/checks.js';
import { MAX_DELAY } from '../driver/host-clock.js';

const FIRST_DELAY = 1000;
const LONGEST_DELAY = 30_000;

export const growingPause = (failures: number): number => Math.min(FIRST_DELAY * 2 ** (failures - 1), LONGEST_DELAY);

export function checkRetry(caller: string, retry: RetryConfig): void {
  checkOptions(`${caller} retry`, retry, ['count', 'delay', 'resetOnSuccess']);
  const { count = Infinity, delay = 0 } = retry;
  checkFlag(caller, 'retry.resetOnSuccess', retry.resetOnSuccess);
  if (count !== Infinity) checkCount(caller, 'retry.count', count, 0);
  if (typeof delay !== 'function' && !(Number.isFinite(delay) && delay >= 0)) {
    refuse(caller, 'retry.delay', delay, 'use a number of milliseconds, or a function that returns an Observable');
  }
}

/**
 * Completes when it is time to try again, and fails if there is to be no other try.
 *
 * RxJS's own `retry` would not do: it recurses on a synchronous failure, keeps to the real clock, and completes when
 * its notifier does, which would pass for an acknowledgement.
 */
export function pauseAfter(
  error: unknown,
  failures: number,
  retry: RetryConfig | undefined,
  scheduler: SchedulerLike,
): Observable<unknown> {
  const { count = Infinity, delay } = retry ?? { delay: growingPause(failures) };
  if (failures > count) return throwError(() => error);
  if (delay === undefined) return EMPTY;
  if (typeof delay === 'number') return longTimer(delay, scheduler);
  return from(delay(error, failures)).pipe(
    take(1),
    throwIfEmpty(() => error),
  );
}

const longTimer = (delay: number, scheduler: SchedulerLike): Observable<unknown> =>
  timer(Math.min(delay, MAX_DELAY), scheduler).pipe(
    concatMap(() => (delay > MAX_DELAY ? longTimer(delay - MAX_DELAY, scheduler) : EMPTY)),
  );

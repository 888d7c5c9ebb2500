import { catchError, from, type Observable, type ObservableInput, of, throwError } from 'rxjs';
import { outcomeOf } from '../operators/delivery/answer.js';
import { checkNotifier } from '../operators/options.js';
import { type Batch, CALLER, type DroppedEvents, type Send } from './options.js';

/** Why batches will never be taken as they are. */
export type Refusal = Omit<DroppedEvents<never>, 'events' | 'id'>;

/** Makes one request. It completes if the server took the batches, emits if it never will, and else fails. */
export type SendOnce<T> = (batches: Batch<T>[]) => Observable<Refusal>;

/** Browsers allow a page 64 KiB of `keepalive` bodies at a time. */
export const KEEPALIVE_BYTES = 60_000;

const REFUSING_STATUSES = [400, 413, 422];

/** Angular and `rxjs/ajax` put the status on the error, axios and ky in `response`, and `outcomeOf` in `cause`. */
type HttpError = Partial<{ status: number } & Record<'response' | 'cause', { status?: number } | null>>;

export const refusalIn = (answer: ObservableInput<unknown>): Observable<Refusal> =>
  outcomeOf(CALLER, answer).pipe(
    catchError((error: HttpError | undefined) => {
      const status = error?.status ?? error?.response?.status ?? error?.cause?.status ?? 0;
      return REFUSING_STATUSES.includes(status)
        ? of({ reason: 'refused' as const, status, error })
        : throwError(() => error);
    }),
  );

/** No retry could cure it, and each might deliver the batches once more. */
export class SendResultError extends Error {}

export const throughSend =
  <T>(send: Send<T>): SendOnce<T> =>
  (batches) => {
    let answer;
    try {
      answer = send([...batches]);
    } catch (error) {
      return refusalIn(throwError(() => error));
    }
    try {
      checkNotifier(CALLER, 'the result of send', answer, 'return a Promise or an Observable, or [] if it is done');
    } catch (error) {
      throw new SendResultError((error as Error).message);
    }
    return refusalIn(from(answer));
  };

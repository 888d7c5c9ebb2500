import { defer, filter, merge, NEVER, type Observable, throwError, timer } from 'rxjs';
import { withDelivery, withSnapshots } from '../operators/index.js';
import { inBatches, withoutOpenBatch } from './batches.js';
import type { Batch, Settings } from './options.js';
import type { Page } from './page.js';
import type { Reports } from './reports.js';
import { type SendOnce, SendResultError } from './request.js';
import { Sender } from './sender.js';

/** What all parts of one subscription share. */
export interface Context<T> {
  readonly settings: Settings<T>;
  readonly page: Page;
  readonly reports: Reports<T>;
  readonly sendOnce: SendOnce<T>;
}

/** One key of storage. */
export interface Store {
  /** The text to start from. */
  readonly restored?: string;
  readonly read: () => string | null;
  readonly write: (text: string) => void;
}

const BATCHES_PER_REQUEST = 5;
const FIRST_PAUSE = 1000;
const LONGEST_PAUSE = 30_000;

/** Sends what `store` holds and then the events, and keeps in it all that is not sent yet. Emits what the server took. */
export const deliver = <T>(
  { settings, page, reports, sendOnce }: Context<T>,
  events$: Observable<T>,
  store: Store,
  flushOn: Observable<unknown> = NEVER,
): Observable<Batch<T>> =>
  defer(() => {
    const sender = new Sender(sendOnce);
    let mayHoldOpenBatch = true;
    let failuresInRow = 0;

    function save(text: string): void {
      store.write(text);
      mayHoldOpenBatch = true;
    }

    /** The stored text is now out of date. Its open batch will leave from memory, and must not come again from there. */
    function onSaveError(error: unknown): void {
      reports.storageFailed(error);
      if (!mayHoldOpenBatch) return;
      mayHoldOpenBatch = false;
      try {
        const text = store.read();
        if (text) store.write(withoutOpenBatch(text));
      } catch (again) {
        reports.storageFailed(again);
      }
    }

    function onSendError(error: unknown, batches: Batch<T>[]): void {
      if (error instanceof SendResultError) return;
      reports.sendFailed(error, sender.unsettled(batches), ++failuresInRow);
    }

    /** A pause ends early when the network is back, and at the page's last chance to send. */
    function pause(error: unknown, failures: number): Observable<unknown> {
      if (error instanceof SendResultError) return throwError(() => error);
      return merge(timer(Math.min(FIRST_PAUSE * 2 ** (failures - 1), LONGEST_PAUSE)), page.online$, page.hidden$);
    }

    function wasTaken(batch: Batch<T>): boolean {
      failuresInRow = 0;
      const refusal = sender.takeRefusal(batch);
      if (refusal) reports.dropped({ ...refusal, id: batch.id, events: batch.value });
      return !refusal;
    }

    return events$.pipe(
      inBatches(settings.size, settings.wait, flushOn),
      withSnapshots({ every: '1s', on: flushOn, save, restore: store.restored ?? null, onSaveError }),
      withDelivery({
        send: (batches) => sender.send(batches),
        maxPanes: BATCHES_PER_REQUEST,
        maxWaiting: Infinity,
        retry: { delay: pause },
        onSendError,
      }),
      filter(wasTaken),
    );
  });

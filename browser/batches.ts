import { EMPTY, NEVER, type Observable, type OperatorFunction, pipe } from 'rxjs';
import { countOrTimeoutTrigger, globalWindow, type Pane, windowByProcessingTime } from '../operators/index.js';
import { withDelivery, withEvictor, withSnapshots, withTrigger } from '../operators/index.js';

/** Stored text names this window and this trigger, so neither may change. Their numbers may. */
export const inBatches = <T>(
  size: number,
  wait: number,
  flushOn: Observable<unknown> = NEVER,
): OperatorFunction<T, Pane<undefined, readonly T[]>> =>
  pipe(
    windowByProcessingTime<T>({ window: globalWindow(), flushOn, flushOnClose: true, flushOnError: true }),
    withTrigger(countOrTimeoutTrigger(size, wait)),
  );

/**
 * A snapshot with only the batches that have ids, which any page may send again at any time. The open batch has none
 * yet, so two pages that both sent it would give it different ones.
 */
export function withoutOpenBatch(text: string): string {
  let result = text;
  EMPTY.pipe(
    inBatches(1, 1),
    withEvictor({ evictBefore: () => [] }),
    withSnapshots({ every: 0, restore: text, save: (saved) => (result = saved) }),
    withDelivery({ send: () => NEVER, maxWaiting: Infinity }),
  )
    // Text that does not open stays as it is, for whoever adopts it to report.
    .subscribe({ error: () => undefined })
    .unsubscribe();
  return result;
}

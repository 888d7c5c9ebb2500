import type { ObservableInput, OperatorFunction, RetryConfig } from 'rxjs';
import type { Pane } from '../src/machine/index.js';
import { checkCount, checkFunction, checkOptions } from '../src/options/checks.js';
import { type Route, sendingCourier, type Terms } from './delivery/courier.js';
import { keep } from './delivery/keeper.js';
import { checkRetry } from './delivery/retry.js';
import { refine } from './driver/chain.js';

/** A pane as `withDelivery` sends and emits it. */
export interface DeliveredPane<K, V> extends Pane<K, V> {
  /** Unique, and the same through retries and restores, so that a server can ignore a repeat. */
  readonly id: string;
}

/** The options of `withDelivery`. */
export interface DeliveryOptions<K, V> {
  /**
   * Sends the panes that wait, oldest first. Completion is the acknowledgement. An error is a failure, and so is a
   * `fetch` response with a status of 400 or more. Give it a timeout: nothing else is sent until it ends.
   */
  readonly send: (panes: DeliveredPane<K, V>[]) => ObservableInput<unknown>;
  /** The most panes in one send. Default 100. */
  readonly maxPanes?: number;
  /** A new pane is a `RangeError` while this many wait. Default 100,000. */
  readonly maxWaiting?: number;
  /** As for RxJS's `retry`. Default: for ever, after 1 s, doubling up to 30 s. */
  readonly retry?: RetryConfig;
}

const CALLER = 'withDelivery';

/**
 * Sends panes in order, one send at a time, until each is acknowledged, and only then emits it. Unlike `concatMap`
 * with `retry`, it keeps the panes that wait in every snapshot, so that they are sent after a reload.
 * It goes after `withAggregate` and `withEmptyWindows`.
 */
export function withDelivery<K, V>(
  options: DeliveryOptions<NoInfer<K>, NoInfer<V>>,
): OperatorFunction<Pane<K, V>, DeliveredPane<K, V>> {
  checkOptions(CALLER, options, ['send', 'maxPanes', 'maxWaiting', 'retry']);
  const { send, maxPanes = 100, maxWaiting = 100_000, retry } = options;
  checkFunction(CALLER, 'send', send);
  if (maxPanes !== Infinity) checkCount(CALLER, 'maxPanes', maxPanes);
  if (maxWaiting !== Infinity) checkCount(CALLER, 'maxWaiting', maxWaiting);
  if (retry !== undefined) checkRetry(CALLER, retry);
  const terms = { caller: CALLER, send: send as Terms['send'], maxPanes, maxWaiting, retry };
  return refine(CALLER, () => ({ keep, startCourier: (route: Route) => sendingCourier(terms, route) }));
}

import type { ObservableInput, OperatorFunction, RetryConfig } from 'rxjs';
import type { Pane } from '../src/machine/index.js';
import { checkCallbacks, checkCount, checkFunction, checkOptions } from '../src/options/checks.js';
import { type SenderContext, retryingSender, type SendSettings } from './delivery/sender.js';
import { startDispatcher } from './delivery/dispatcher.js';
import { checkRetry } from './delivery/retry.js';
import { refine } from './driver/chain.js';

/** A pane as `withDelivery` sends and emits it. */
export interface DeliveredPane<K, V> extends Pane<K, V> {
  /** Unique, and the same through retries and restores, so that a server can ignore a repeat. */
  readonly id: string;
}

/** Any output, as `withDelivery` sends and emits it. */
type Delivered<P> = P extends Pane<infer K, infer V> ? DeliveredPane<K, V> : P & { readonly id: string };

/** The options of `withDelivery`. `D` is what it sends, if that is not a pane. */
export interface DeliveryOptions<K, V, D = DeliveredPane<K, V>> {
  /**
   * Sends the panes that wait, oldest first. Completion is the acknowledgement. An error is a failure, and so is a
   * `fetch` response that is not `ok`, or is a redirect's page. Give it a timeout: nothing else is sent until it ends.
   */
  readonly send: (panes: D[]) => ObservableInput<unknown>;
  /** The most panes in one send. Default 100. */
  readonly maxPanes?: number;
  /** A new pane is a `RangeError` while this many wait. Default 100,000. */
  readonly maxWaiting?: number;
  /** As for RxJS's `retry`. Default: for ever, after 1 s, doubling up to 30 s. */
  readonly retry?: RetryConfig;
  /** Hears of each send that fails. Without it, three failures in a row give one console warning. */
  readonly onSendError?: (error: unknown, panes: D[]) => void;
}

const CALLER = 'withDelivery';

/**
 * Sends panes in order, one send at a time, until each is acknowledged, and only then emits it. Unlike `concatMap`
 * with `retry`, it keeps the panes that wait in every snapshot, so that they are sent after a reload.
 * It goes after `withAggregate` and `withEmptyWindows`.
 */
export function withDelivery<K, V, P extends object = Pane<K, V>>(
  options: DeliveryOptions<K, V, Delivered<NoInfer<P>>>,
): OperatorFunction<P, Delivered<P>> {
  checkOptions(CALLER, options, ['send', 'maxPanes', 'maxWaiting', 'retry', 'onSendError']);
  const { send, maxPanes = 100, maxWaiting = 100_000, retry, onSendError } = options;
  checkFunction(CALLER, 'send', send);
  checkCallbacks(CALLER, options, ['onSendError']);
  if (maxPanes !== Infinity) checkCount(CALLER, 'maxPanes', maxPanes);
  if (maxWaiting !== Infinity) checkCount(CALLER, 'maxWaiting', maxWaiting);
  if (retry !== undefined) checkRetry(CALLER, retry);
  const settings = { caller: CALLER, send, maxPanes, maxWaiting, retry, onSendError } as SendSettings;
  return refine(CALLER, () => ({
    startDispatcher,
    startSender: (context: SenderContext) => retryingSender(settings, context),
  }));
}

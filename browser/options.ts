import type { ObservableInput } from 'rxjs';
import type { DeliveredPane, Duration } from '../operators/index.js';
import { checkCallbacks, checkCount, checkOptions, refuse } from '../src/options/checks.js';
import { toMillis } from '../src/options/duration.js';
import { isObject, kindOf } from '../src/options/show.js';

/** Events that are sent together. They are in `value`, and `id` stays the same through retries and reloads. */
export type Batch<T> = DeliveredPane<undefined, readonly T[]>;

/** Events that an outbox has given up. */
export interface DroppedEvents<T> {
  /** The server answered 400, 413 or 422; JSON cannot hold them; or the code ran on a server. */
  readonly reason: 'refused' | 'invalid' | 'noBrowser';
  readonly events: readonly T[];
  /** Of their batch, if they were in one. */
  readonly id?: string;
  /** Of the server's answer, if they were refused. */
  readonly status?: number;
  readonly error?: unknown;
}

export type Send<T> = (batches: Batch<T>[]) => ObservableInput<unknown>;
export type RequestOption = RequestInit | (() => RequestInit | PromiseLike<RequestInit>);

/** The options of `outbox`. It needs `url` or `send`. */
export type OutboxOptions<T> = {
  /** Pages that use one name send what the others left. Its keys in `localStorage` are `name:` and a UUID. */
  readonly name: string;
  /** A batch leaves when it has this many events. Default 50. */
  readonly size?: number | undefined;
  /** Or this long after its first event. Default `'5s'`. */
  readonly wait?: Duration | undefined;
  /** Hears of each send that fails and will be tried again. Without it, three failures in a row give one warning. */
  readonly onSendError?: ((error: unknown, batches: Batch<T>[]) => void) | undefined;
  /** Receives the events that will never be sent. Without it, the first drop gives a warning. */
  readonly onDropped?: ((dropped: DroppedEvents<T>) => void) | undefined;
} & (
  | {
      /** Gets a POST of `[{ id, events }, …]` as JSON. */
      readonly url: string | URL;
      /** Merged into each `fetch`. A function is called for each try, so it can give a token that changes. */
      readonly request?: RequestOption | undefined;
      readonly send?: undefined;
    }
  | {
      /** Sends batches in your own way, as for `withDelivery`. Give it a timeout. */
      readonly send: Send<T>;
      readonly url?: undefined;
      readonly request?: undefined;
    }
);

export type Settings<T> = OutboxOptions<T> & { readonly size: number; readonly wait: number };

export const CALLER = 'outbox';

export function settingsOf<T>(options: OutboxOptions<T>): Settings<T> {
  checkOptions(CALLER, options, ['name', 'url', 'request', 'send', 'size', 'wait', 'onSendError', 'onDropped']);
  const { name, size = 50, wait = '5s' } = options;
  if (typeof name !== 'string' || !name) refuse(CALLER, 'name', name, "name its storage, such as 'analytics'");
  checkCount(CALLER, 'size', size);
  checkCallbacks(CALLER, options, ['send', 'onSendError', 'onDropped']);
  checkDestination(options);
  return { ...options, size, wait: toMillis(CALLER, 'wait', wait) };
}

function checkDestination({ url, request, send }: Partial<Record<'url' | 'request' | 'send', unknown>>): void {
  if (send !== undefined) {
    if (url !== undefined) refuse(CALLER, 'url', url, 'remove it or send, which takes its place');
    if (request !== undefined) refuse(CALLER, 'request', request, 'it goes with url, so set these in send instead');
    return;
  }
  if (!url || (typeof url !== 'string' && kindOf(url) !== 'URL')) {
    refuse(CALLER, 'url', url, "say where to post, such as '/events', or pass send");
  }
  if (request === undefined || typeof request === 'function') return;
  if (!isObject(request) || 'then' in request) {
    refuse(CALLER, 'request', request, 'pass options for fetch, or a function that gives them');
  }
  const { signal } = request as RequestInit;
  if (signal) refuse(CALLER, 'request.signal', signal, 'once aborted it fails every try, so make request a function');
}

import {
  catchError,
  defer,
  delay,
  distinct,
  EMPTY,
  filter,
  fromEvent,
  map,
  merge,
  mergeMap,
  NEVER,
  type Observable,
  type ObservableInput,
  startWith,
  tap,
  timer,
} from 'rxjs';
import {
  countOrTimeoutTrigger,
  type DeliveredPane,
  globalWindow,
  windowByProcessingTime,
  withDelivery,
  withSnapshots,
  withTrigger,
} from 'rxjs-event-time';
import { pageHidden$, whileOnPage } from '../page/page-life';
import { withLock } from '../page/with-lock';

export type Batch<T> = DeliveredPane<undefined, readonly T[]>;
type Send<T> = (batches: readonly Batch<T>[]) => ObservableInput<unknown>;

interface Store {
  readonly save: (text: string) => void;
  readonly restore?: () => string | null;
}

const PREFIX = 'outbox:';
/** Time for a page that is just leaving to let go. Asking for its lock sooner evicts it from the back-forward cache. */
const LOCK_LAG = 1000;
/** What a page stores as it leaves reaches other tabs a moment later than its lock does. */
const STORAGE_LAG = 2000;

let hasWarned = false;
function warn(error: unknown): void {
  if (!hasWarned) console.warn('Analytics may not survive a reload.', error);
  hasWarned = true;
}

function deliver<T>(events: Observable<T>, send: Send<T>, store: Store): Observable<Batch<T>> {
  return events.pipe(
    windowByProcessingTime({ window: globalWindow(), flushOn: pageHidden$, flushOnClose: true }),
    withTrigger(countOrTimeoutTrigger(5, '10s')),
    withSnapshots({ every: '1s', on: pageHidden$, onSaveError: warn, ...store }),
    withDelivery({ send, maxPanes: 20 }),
  );
}

/** Waits until the page that owns `key` is gone, sends what it left, and removes the key. */
function adopt<T>(key: string, send: Send<T>): Observable<Batch<T>> {
  const store: Store = { save: (text) => localStorage.setItem(key, text), restore: () => localStorage.getItem(key) };
  const leftovers = timer(STORAGE_LAG).pipe(
    mergeMap(() => deliver<T>(EMPTY, send, store)),
    catchError((error: Error) => {
      if (error.name !== 'SnapshotError') throw error;
      console.warn(error.message);
      return EMPTY;
    }),
    tap({ complete: () => localStorage.removeItem(key) }),
  );
  return withLock(key, leftovers);
}

/** The keys that are there now, and those that other pages write from now on. */
const storedKeys = (): Observable<string> =>
  fromEvent<StorageEvent>(window, 'storage').pipe(
    map((event) => event.key ?? ''),
    startWith(...Object.keys(localStorage)),
    filter((key) => key.startsWith(PREFIX)),
    distinct(),
    delay(LOCK_LAG),
  );

/** Sends this page's events in batches, and those that earlier pages left. Emits each batch that the server took. */
export function outbox<T>(events: Observable<T>, send: Send<T>): Observable<Batch<T>> {
  let ownKey: string | undefined;
  const visit = defer(() => {
    // A page that comes Back takes a new key, since another may be sending from its old one.
    ownKey = PREFIX + crypto.randomUUID();
    return merge(withLock(ownKey, NEVER), storedKeys().pipe(mergeMap((key) => adopt(key, send))));
  }).pipe(
    // Storage may be blocked, and plain HTTP has no locks. This page's events are still sent.
    catchError((error) => {
      warn(error);
      return EMPTY;
    }),
    whileOnPage(),
  );
  const save = (text: string): void => {
    if (!ownKey) throw new Error('Saving needs HTTPS or localhost.');
    localStorage.setItem(ownKey, text);
  };
  return merge(visit, deliver(events, send, { save }));
}

// outbox.ts
import { catchError, defer, delay, distinct, EMPTY, filter, fromEvent, map, merge, mergeMap, NEVER } from 'rxjs';
import { Observable, type ObservableInput, repeat, startWith, takeUntil, tap, timer } from 'rxjs';
import { countOrTimeoutTrigger, type DeliveredPane, type Duration, globalWindow } from 'rxjs-event-time';
import { windowByProcessingTime, withDelivery, withSnapshots, withTrigger } from 'rxjs-event-time';

export type Batch<T> = DeliveredPane<undefined, readonly T[]>;
type Send<T> = (batches: readonly Batch<T>[]) => ObservableInput<unknown>;
type Store = { save: (text: string) => void; restore?: () => string | null };

const on = <E extends Event>(type: string) => defer(() => fromEvent<E>(window, type));
const pageHidden$ = merge(on('pagehide'), on('visibilitychange').pipe(filter(() => document.hidden)));

let hasWarned = false;
function warn(error: unknown): void {
  if (!hasWarned) console.warn('Events may not survive a reload.', error);
  hasWarned = true;
}

/** Runs `work$` once no other page holds the lock, and holds it until the work ends. */
const withLock = <T>(name: string, work$: Observable<T>) =>
  new Observable<T>((subscriber) => {
    const waiting = new AbortController();
    const hold = () =>
      new Promise<void>((release) => {
        subscriber.add(release);
        if (!subscriber.closed) work$.subscribe(subscriber);
      });
    navigator.locks.request(name, { signal: waiting.signal }, hold).catch((error) => subscriber.error(error));
    return () => waiting.abort();
  });

/** Sends this page's events, and those that other pages left. Emits each batch that the server took. */
export function outbox<T>(name: string, events$: Observable<T>, send: Send<T>, size = 50, wait: Duration = '5s') {
  const deliver = (source$: Observable<T>, store: Store): Observable<Batch<T>> =>
    source$.pipe(
      windowByProcessingTime({ window: globalWindow(), flushOn: pageHidden$, flushOnClose: true }),
      withTrigger(countOrTimeoutTrigger(size, wait)),
      withSnapshots({ every: '1s', on: pageHidden$, onSaveError: warn, ...store }),
      withDelivery({ send, maxPanes: 5 }),
    );

  // What a page stores as it leaves reaches other tabs a moment later than its lock does.
  const leftoversOf = (key: string) =>
    timer(2000).pipe(
      mergeMap(() =>
        deliver(EMPTY, { save: (text) => localStorage.setItem(key, text), restore: () => localStorage.getItem(key) }),
      ),
      catchError((error: Error) => {
        if (error.name !== 'SnapshotError') throw error;
        console.warn(error.message);
        return EMPTY;
      }),
      tap({ complete: () => localStorage.removeItem(key) }),
    );

  let ownKey: string | undefined;
  const visit$ = defer(() => {
    ownKey = `${name}:${crypto.randomUUID()}`;
    const adopted$ = on<StorageEvent>('storage').pipe(
      map((event) => event.key ?? ''),
      startWith(...Object.keys(localStorage)),
      filter((key) => key.startsWith(`${name}:`)),
      distinct(),
      delay(1000), // asking for the lock of a page that is just leaving evicts it from the back-forward cache
      mergeMap((key) => withLock(key, leftoversOf(key))),
    );
    return merge(withLock(ownKey, NEVER), adopted$);
  }).pipe(
    catchError((error) => {
      warn(error); // no locks or no storage: this page still sends from memory
      return EMPTY;
    }),
    // A held lock keeps a page out of that cache too. After Back, the page takes a new key.
    takeUntil(on('pagehide')),
    repeat({ delay: () => on('pageshow') }),
  );

  function save(text: string): void {
    if (!ownKey) throw new Error('Saving needs HTTPS or localhost.');
    localStorage.setItem(ownKey, text);
  }
  return merge(visit$, deliver(events$, { save }));
}

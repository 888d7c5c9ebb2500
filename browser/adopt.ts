import { catchError, concat, defer, EMPTY, endWith, filter, finalize, merge, mergeMap, type Observable } from 'rxjs';
import { delay, repeat, takeUntil, takeWhile, timer } from 'rxjs';
import type { SnapshotError } from '../operators/index.js';
import { type Context, deliver } from './deliver.js';
import { isKeyOf } from './keys.js';
import { lock } from './locks.js';
import type { Batch } from './options.js';

/** Asking for the lock of a page that is just leaving evicts it from the back-forward cache. */
const BEFORE_LOCK = 1000;
/** What a page stores as it leaves reaches other tabs a moment later than its lock does. */
const AFTER_LOCK = 2000;
/** A lock that is free is granted well within this. */
const LAST_WAIT = 1000;

/** Sends what other pages have left, each key once its owner is gone. After `done$`, it waits for no living owner. */
export const adoptLeftovers = <T>(context: Context<T>, done$: Observable<unknown>): Observable<Batch<T>> =>
  defer(() => {
    const { settings, page, reports } = context;
    const inHand = new Set<string>();
    const storedKeys$ = defer(() => Object.keys(page.storage())).pipe(
      catchError((error: unknown) => {
        reports.storageFailed(error);
        return EMPTY;
      }),
    );
    return merge(storedKeys$, page.writtenKeys$.pipe(takeUntil(done$))).pipe(
      filter((key) => isKeyOf(settings.name, key) && !inHand.has(key)),
      mergeMap((key) => {
        inHand.add(key);
        return whenOwnerIsGone(context, key, done$).pipe(finalize(() => inHand.delete(key)));
      }),
    );
  });

const whenOwnerIsGone = <T>(context: Context<T>, key: string, done$: Observable<unknown>): Observable<Batch<T>> =>
  timer(BEFORE_LOCK).pipe(
    mergeMap(() => lock(context.page.locks, key, done$.pipe(delay(LAST_WAIT)))),
    mergeMap(() => emptyKey(context, key, done$).pipe(endWith(undefined))),
    // The mark at the end lets go of the lock.
    takeWhile((batch) => batch !== undefined),
  );

/**
 * Sends what is stored, and removes it. Where there are no locks its owner may be alive, so text that has changed
 * meanwhile is never overwritten: it is sent in its turn.
 */
function emptyKey<T>(context: Context<T>, key: string, done$: Observable<unknown>): Observable<Batch<T>> {
  const storage = context.page.storage();
  let known: string | null = null;
  const isUnchanged = (): boolean => storage.getItem(key) === known;

  function write(text: string): void {
    if (!isUnchanged()) return;
    storage.setItem(key, text);
    known = text;
  }

  function remove(): Observable<never> {
    if (!isUnchanged()) return EMPTY;
    storage.removeItem(key);
    known = null;
    return EMPTY;
  }

  /** A newer release may yet open its own text, and what is no outbox's snapshot is somebody else's. */
  function onError(error: unknown): Observable<never> {
    const { name, reason } = Object(error) as Partial<SnapshotError>;
    if (name !== 'SnapshotError') throw error;
    const isDamaged = reason === 'cut' || reason === 'edited';
    context.reports.unreadable(error, isDamaged);
    return isDamaged ? remove() : EMPTY;
  }

  function sendStored(): Observable<Batch<T>> {
    known = storage.getItem(key);
    if (known === null) return EMPTY;
    const sent$ = deliver(context, EMPTY, { restored: known, read: () => known, write });
    return concat(sent$, defer(remove)).pipe(catchError(onError));
  }

  return timer(AFTER_LOCK).pipe(
    mergeMap(sendStored),
    repeat({ delay: () => (isUnchanged() ? EMPTY : timer(0).pipe(takeUntil(done$))) }),
  );
}

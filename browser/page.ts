import { distinctUntilChanged, EMPTY, filter, fromEvent, map, merge, type Observable, startWith } from 'rxjs';

/** What an outbox needs of its browser. A worker has no events and no storage. */
export interface Page {
  /** Throws where storage is blocked. */
  readonly storage: () => Storage;
  /** There are none on plain HTTP. */
  readonly locks: LockManager | undefined;
  /** It is hidden or left, so this may be the last code that it runs. */
  readonly hidden$: Observable<unknown>;
  /** `true` at once, `false` when the user leaves, and `true` again after Back. */
  readonly isCurrent$: Observable<boolean>;
  readonly online$: Observable<unknown>;
  /** The keys of storage that other pages write. */
  readonly writtenKeys$: Observable<string>;
}

export const isBrowser = (): boolean => typeof document !== 'undefined' || 'importScripts' in globalThis;

export function currentPage(): Page {
  const { window, document, navigator } = globalThis as Partial<typeof globalThis>;
  const on = <E extends Event>(type: string): Observable<E> => (window ? fromEvent<E>(window, type) : EMPTY);
  return {
    storage: currentStorage(),
    locks: navigator?.locks,
    hidden$: merge(on('pagehide'), on('visibilitychange').pipe(filter(() => document?.hidden === true))),
    isCurrent$: merge(on('pagehide').pipe(map(() => false)), on('pageshow').pipe(map(() => true))).pipe(
      startWith(true),
      distinctUntilChanged(),
    ),
    online$: on('online'),
    writtenKeys$: on<StorageEvent>('storage').pipe(map(({ key }) => key ?? '')),
  };
}

function currentStorage(): () => Storage {
  try {
    const storage = localStorage;
    return () => storage;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

import { NEVER, Observable } from 'rxjs';

/**
 * Emits `true` once this page has the Web Lock, and holds it until it is unsubscribed. Emits `false` where the browser
 * gives no locks. It completes without a value if `giveUp$` emits while another page has the lock.
 */
export const lock = (
  locks: LockManager | undefined,
  name: string,
  giveUp$: Observable<unknown> = NEVER,
): Observable<boolean> =>
  new Observable((subscriber) => {
    if (!locks) {
      subscriber.next(false);
      return;
    }
    const waiting = new AbortController();
    const givingUp = giveUp$.subscribe(() => subscriber.complete());
    subscriber.add(givingUp);
    subscriber.add(() => waiting.abort());
    const hold = (): Promise<void> =>
      new Promise((release) => {
        givingUp.unsubscribe();
        subscriber.add(() => release());
        subscriber.next(true);
      });
    locks.request(name, { signal: waiting.signal }, hold).catch(() => subscriber.next(false));
  });

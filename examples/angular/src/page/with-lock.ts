import { Observable } from 'rxjs';

/** Runs `work` once no other page of this site holds the lock `name`, and holds it until the work ends. */
export function withLock<T>(name: string, work: Observable<T>): Observable<T> {
  return new Observable((subscriber) => {
    const waiting = new AbortController();
    const hold = () =>
      new Promise<void>((release) => {
        subscriber.add(release);
        if (!subscriber.closed) work.subscribe(subscriber);
      });
    navigator.locks.request(name, { signal: waiting.signal }, hold).catch((error) => subscriber.error(error));
    return () => waiting.abort();
  });
}

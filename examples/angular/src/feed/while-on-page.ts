import { defer, fromEvent, type MonoTypeOperatorFunction, repeat, takeUntil } from 'rxjs';

const on = (type: string) => defer(() => fromEvent(window, type));

/** Lets go as the user leaves, since an open socket keeps a page out of the back-forward cache. Resumes at Back. */
export function whileOnPage<T>(): MonoTypeOperatorFunction<T> {
  return (source) => source.pipe(takeUntil(on('pagehide')), repeat({ delay: () => on('pageshow') }));
}

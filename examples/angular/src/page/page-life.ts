import { defer, filter, fromEvent, merge, type MonoTypeOperatorFunction, repeat, takeUntil } from 'rxjs';

// Deferred, so that this file loads on a server too.
const onWindow = (type: string) => defer(() => fromEvent(window, type));

/** The user switched to another tab or app, or is leaving. It may be the last code that runs. */
export const pageHidden$ = merge(
  onWindow('pagehide'),
  onWindow('visibilitychange').pipe(filter(() => document.hidden)),
);

/** Lets go as the user leaves, since a lock or a socket keeps a page out of the back-forward cache. Resumes at Back. */
export function whileOnPage<T>(): MonoTypeOperatorFunction<T> {
  return (source) => source.pipe(takeUntil(onWindow('pagehide')), repeat({ delay: () => onWindow('pageshow') }));
}

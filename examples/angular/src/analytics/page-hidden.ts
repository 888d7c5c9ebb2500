import { filter, fromEvent, repeat, takeUntil } from 'rxjs';

/** The user switched to another tab or app. A page that unloads is hidden too, which does not count. */
export const pageHidden = fromEvent(document, 'visibilitychange').pipe(
  filter(() => document.hidden),
  takeUntil(fromEvent(window, 'pagehide')),
  repeat({ delay: () => fromEvent(window, 'pageshow') }),
);

import { defer, filter, finalize, identity, ignoreElements, merge, mergeMap, NEVER, Observable, of } from 'rxjs';
import { type OperatorFunction, ReplaySubject, Subject, switchMap, takeUntil, tap } from 'rxjs';
import { adoptLeftovers } from './adopt.js';
import { type Context, deliver } from './deliver.js';
import { postableEvents } from './json.js';
import { type Batch, type OutboxOptions, type Settings, settingsOf } from './options.js';
import { OwnKey } from './own-key.js';
import { currentPage, isBrowser } from './page.js';
import { throughFetch } from './post.js';
import { reportsOf } from './reports.js';
import { throughSend } from './request.js';

/**
 * Sends events to a server in batches, through outages, reloads and closed tabs, and emits each batch that the server
 * took. A batch can come twice, so the server must ignore an `id` that it has seen. On a server it sends nothing.
 */
export function outbox<T>(options: OutboxOptions<NoInfer<T>>): OperatorFunction<T, Batch<T>> {
  const settings = settingsOf<T>(options);
  return (events$) => defer(() => (isBrowser() ? inBrowser(settings, events$) : onServer(settings, events$)));
}

function onServer<T>(settings: Settings<T>, events$: Observable<T>): Observable<never> {
  const { dropped } = reportsOf(settings);
  return events$.pipe(
    tap((event) => dropped({ reason: 'noBrowser', events: [event] })),
    ignoreElements(),
  );
}

const inBrowser = <T>(settings: Settings<T>, events$: Observable<T>): Observable<Batch<T>> =>
  new Observable((subscriber) => {
    const page = currentPage();
    const reports = reportsOf(settings);
    const sendOnce = settings.send ? throughSend(settings.send) : throughFetch<T>(settings.url, settings.request);
    const context: Context<T> = {
      settings,
      page,
      reports,
      // The flush at an unsubscribe only saves.
      sendOnce: (batches) => (subscriber.closed ? NEVER : sendOnce(batches)),
    };
    const ownKey = new OwnKey(page, settings.name);
    const flush$ = new Subject<void>();
    const done$ = new ReplaySubject<void>();
    let hasLeft = false;

    function tryStorage(change: () => void): void {
      try {
        change();
      } catch (error) {
        reports.storageFailed(error);
      }
    }

    // A held lock would keep the page out of the back-forward cache, so each stay on it takes its locks anew.
    const left$ = page.isCurrent$.pipe(filter((isCurrent) => !isCurrent));
    const adopted$ = page.isCurrent$.pipe(
      takeUntil(done$),
      tap((isCurrent) => {
        if (isCurrent && hasLeft) tryStorage(() => ownKey.renew());
        hasLeft = !isCurrent;
      }),
      filter((isCurrent) => isCurrent),
      switchMap(() =>
        merge(ownKey.holdLock().pipe(takeUntil(done$)), adoptLeftovers(context, done$)).pipe(takeUntil(left$)),
      ),
    );

    // The application's own `pagehide` handlers may run after ours, and no timer runs after those.
    const input$ = events$.pipe(
      settings.send ? identity : postableEvents(reports),
      afterEach(() => {
        if (hasLeft) flush$.next();
      }),
    );
    const own$ = deliver(context, input$, ownKey, merge(page.hidden$, flush$)).pipe(
      tap({
        complete() {
          tryStorage(() => ownKey.remove());
          done$.next();
        },
      }),
    );

    // Added first, so that the open batch gets an id, and is saved with it, before the rest is torn down.
    subscriber.add(() => flush$.next());
    return merge(adopted$, own$).subscribe(subscriber);
  });

/** As `tap`, but once the value has been passed on. */
const afterEach =
  <T>(action: () => void): OperatorFunction<T, T> =>
  (source$) =>
    source$.pipe(mergeMap((value) => of(value).pipe(finalize(action))));

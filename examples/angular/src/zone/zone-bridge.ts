import type { NgZone } from '@angular/core';
import { asyncScheduler, type MonoTypeOperatorFunction, Observable, type SchedulerLike } from 'rxjs';

/** Waits outside the zone, so that an open window does not keep the app unstable. */
export function outsideZone(zone: NgZone): SchedulerLike {
  return {
    now: () => asyncScheduler.now(),
    schedule: <T>(...task: Parameters<typeof asyncScheduler.schedule<T>>) =>
      zone.runOutsideAngular(() => asyncScheduler.schedule(...task)),
  };
}

/** Brings panes back into the zone, so that change detection follows them. */
export function enterZone<T>(zone: NgZone): MonoTypeOperatorFunction<T> {
  return (source) =>
    new Observable((subscriber) =>
      source.subscribe({
        next: (value) => zone.run(() => subscriber.next(value)),
        error: (error: unknown) => zone.run(() => subscriber.error(error)),
        complete: () => zone.run(() => subscriber.complete()),
      }),
    );
}

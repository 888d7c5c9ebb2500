import { Injectable, signal } from '@angular/core';
import { BehaviorSubject, catchError, share, Subject, tap } from 'rxjs';
import {
  countOrTimeoutTrigger,
  globalWindow,
  windowByProcessingTime,
  withSnapshots,
  withTrigger,
} from 'rxjs-event-time';
import { pageHidden } from './page-hidden';
import { snapshotStore } from './snapshot-store';

@Injectable({ providedIn: 'root' })
export class Analytics {
  private readonly events = new Subject<string>();
  // It also emits on subscription, to save the effect of sending a restored batch that was overdue.
  private readonly changed = new BehaviorSubject(null);

  /** When the open batch times out, if there is one. */
  readonly dueAt = signal<number | undefined>(undefined);

  readonly batches = this.events.pipe(
    windowByProcessingTime({
      window: globalWindow(),
      flushOn: pageHidden,
      inspect: (event) => {
        if (event.type === 'waiting') this.dueAt.set(event.nextTimer);
      },
    }),
    withTrigger(countOrTimeoutTrigger(5, '30s')),
    withSnapshots({ on: this.changed, save: snapshotStore.write, restore: snapshotStore.read }),
    tap(() => this.changed.next(null)),
    catchError((error: Error, restart) => {
      if (error.name !== 'SnapshotError') throw error;
      console.warn(error.message);
      snapshotStore.discard();
      return restart;
    }),
    share(),
  );

  track(event: string): void {
    this.events.next(event);
    this.changed.next(null);
  }
}

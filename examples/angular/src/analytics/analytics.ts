import { Injectable } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Subject } from 'rxjs';
import { type Batch, outbox } from 'rxjs-event-time/browser';

export interface TrackedEvent {
  readonly name: string;
  readonly at: number;
}

@Injectable({ providedIn: 'root' })
export class Analytics {
  private readonly events = new Subject<TrackedEvent>();
  readonly delivered = new Subject<Batch<TrackedEvent>>();

  constructor() {
    this.events
      .pipe(outbox({ name: 'outbox', url: '/api/events', size: 5, wait: '10s' }), takeUntilDestroyed())
      .subscribe((batch) => this.delivered.next(batch));
  }

  track(event: TrackedEvent): void {
    this.events.next(event);
  }
}

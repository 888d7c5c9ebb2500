import { isPlatformBrowser } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { inject, Injectable, PLATFORM_ID } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Subject } from 'rxjs';
import { type Batch, outbox } from './outbox';

export interface TrackedEvent {
  readonly name: string;
  readonly at: number;
}

@Injectable({ providedIn: 'root' })
export class Analytics {
  private readonly http = inject(HttpClient);
  private readonly events = new Subject<TrackedEvent>();
  readonly delivered = new Subject<Batch<TrackedEvent>>();

  constructor() {
    if (!isPlatformBrowser(inject(PLATFORM_ID))) return;
    const send = (batches: readonly Batch<TrackedEvent>[]) => {
      const body = batches.map(({ id, value }) => ({ id, events: value }));
      return this.http.post('/api/events', body, { keepalive: true, timeout: 5000 });
    };
    outbox('outbox', this.events, send, 5, '10s')
      .pipe(takeUntilDestroyed())
      .subscribe((batch) => this.delivered.next(batch));
  }

  track(event: TrackedEvent): void {
    this.events.next(event);
  }
}

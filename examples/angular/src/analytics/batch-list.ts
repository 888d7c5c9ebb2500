import { DatePipe } from '@angular/common';
import { Component, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import type { Batch } from 'rxjs-event-time/browser';
import { StopButton } from '../feed/stop-button';
import { Analytics, type TrackedEvent } from './analytics';

@Component({
  selector: 'app-batch-list',
  imports: [DatePipe, StopButton],
  templateUrl: './batch-list.html',
})
export class BatchList {
  private readonly analytics = inject(Analytics);

  protected readonly waiting = signal<readonly TrackedEvent[]>([]);
  protected readonly delivered = signal<readonly Batch<TrackedEvent>[]>([]);

  constructor() {
    this.analytics.delivered.pipe(takeUntilDestroyed()).subscribe((batch) => {
      this.waiting.update((events) => events.filter((event) => !batch.value.includes(event)));
      this.delivered.update((batches) => [batch, ...batches.filter(({ id }) => id !== batch.id)].slice(0, 20));
    });
  }

  protected track(name: string): void {
    const event = { name: name.trim() || 'Click', at: Date.now() };
    this.waiting.update((events) => [...events, event]);
    this.analytics.track(event);
  }

  protected namesOf(events: readonly TrackedEvent[]): string {
    return events.map((event) => event.name).join(', ');
  }
}

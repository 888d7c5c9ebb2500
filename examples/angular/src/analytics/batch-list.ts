import { DatePipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { map, scan } from 'rxjs';
import { Analytics } from './analytics';

interface SentBatch {
  readonly events: readonly string[];
  readonly sentAt: number;
}

@Component({
  selector: 'app-batch-list',
  imports: [DatePipe],
  templateUrl: './batch-list.html',
})
export class BatchList {
  protected readonly analytics = inject(Analytics);
  protected readonly events = ['Search', 'Add to cart', 'Check out'];

  // This list stands in for a server. A real app would pass each batch to navigator.sendBeacon.
  protected readonly sent = toSignal(
    this.analytics.batches.pipe(
      map((batch) => ({ events: batch.value, sentAt: Date.now() })),
      scan((sent: SentBatch[], batch) => [batch, ...sent].slice(0, 20), []),
    ),
    { initialValue: [] },
  );
}

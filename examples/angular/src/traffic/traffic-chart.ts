import { DatePipe } from '@angular/common';
import { Component, computed, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { merge, Subject } from 'rxjs';
import { type Bar, requestCounts } from './request-counts';
import { type PageRequest, simulatedRequests } from './simulated-requests';

@Component({
  selector: 'app-traffic-chart',
  imports: [DatePipe],
  templateUrl: './traffic-chart.html',
  styleUrl: './traffic-chart.css',
})
export class TrafficChart {
  private readonly stragglers = new Subject<PageRequest>();
  private readonly requests = merge(simulatedRequests(), this.stragglers);

  protected readonly dropped = signal(0);
  protected readonly bars = toSignal(
    requestCounts(this.requests, () => this.dropped.update((count) => count + 1)),
    { initialValue: [] },
  );
  protected readonly tallest = computed(() => Math.max(40, ...this.bars().map((bar) => bar.value)));
  protected readonly labels = { early: 'Early', onTime: 'On time', late: 'Late' };

  protected sendStraggler(secondsAgo: number): void {
    this.stragglers.next({ at: Date.now() - secondsAgo * 1000 });
  }

  /** Counted from the right. A window without requests has no pane, and leaves a gap. */
  protected column({ window }: Bar): number {
    const newest = this.bars().at(-1)?.window ?? window;
    return -2 - (newest.start - window.start) / (window.end - window.start);
  }
}

import { DatePipe, DecimalPipe } from '@angular/common';
import { Component, computed, inject, signal, untracked } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Feed } from '../feed/feed';
import { MAX_DELAY, SERVICES } from '../../shared/protocol';
import { colorOf } from './colors';
import { Metrics } from './metrics';
import { ServiceGrid } from './service-grid';
import { type Line, TimeChart } from './time-chart';

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

@Component({
  selector: 'app-dashboard',
  imports: [DatePipe, DecimalPipe, ServiceGrid, TimeChart],
  templateUrl: './dashboard.html',
  styleUrl: './dashboard.css',
})
export class Dashboard {
  private readonly feed = inject(Feed);
  protected readonly metrics = inject(Metrics);
  protected readonly colorOf = colorOf;

  protected readonly selected = signal<string | undefined>(undefined);
  protected readonly status = toSignal(this.feed.status, { requireSync: true });
  /** Read with each series, and not with each message, so that the charts are drawn no more often than they change. */
  protected readonly knownUntil = computed(() =>
    this.metrics.counts() ? untracked(this.feed.position) - MAX_DELAY : 0,
  );

  protected readonly seconds = computed(() => this.metrics.counts()?.windows ?? []);
  protected readonly minute = computed(() => this.metrics.lastMinute()?.rows[0].values[0]);
  protected readonly minuteWindow = computed(() => this.metrics.lastMinute()?.windows[0]);
  private readonly rows = computed(() => this.metrics.counts()?.rows ?? SERVICES.map((key) => ({ key, values: [] })));

  protected readonly services = computed(() => {
    const known = this.seconds().filter(({ end }) => end <= this.knownUntil()).length;
    return this.rows().map(({ key, values }) => ({
      name: key,
      total: sum(values),
      recent: values.slice(Math.max(0, known - 60), known),
      isSilent: this.metrics.silent().includes(key),
    }));
  });
  protected readonly total = computed(() => sum(this.services().map((service) => service.total)));

  /** The selected service alone, or else all of them, with the top five and a few silent ones in colour. */
  protected readonly countLines = computed((): Line[] => {
    const selected = this.selected();
    const top = (this.minute()?.top ?? []).map(({ value }) => value);
    const named = selected ? [selected] : [...top, ...this.metrics.silent().slice(0, 3)];
    return this.rows()
      .filter(({ key }) => !selected || key === selected)
      .map(({ key, values }) => ({ label: key, values, color: named.includes(key) ? colorOf(key) : undefined }))
      .sort((a, b) => Number(!!a.color) - Number(!!b.color));
  });

  protected readonly latencyService = computed(() => this.selected() ?? SERVICES[0]);
  protected readonly latencyLines = computed((): Line[] => {
    const quantiles = this.metrics.latency()?.rows.find(({ key }) => key === this.latencyService())?.values ?? [];
    const column = (index: number) => quantiles.map((pair) => pair && Math.round(pair[index]));
    return [
      { label: 'median', color: '#9aa1bd', values: column(0) },
      { label: 'p95', color: '#4f55d9', values: column(1) },
    ];
  });
}

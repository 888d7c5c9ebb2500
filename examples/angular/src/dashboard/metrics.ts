import { inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { map } from 'rxjs';
import {
  boundedOutOfOrderness,
  combine,
  countOf,
  quantileOf,
  scanWindows,
  sliding,
  topOf,
  toSeries,
  tumbling,
  windowByEventTime,
  withAggregate,
  withDistinct,
  withEmptyWindows,
} from 'rxjs-event-time';
import { Feed } from '../feed/feed';
import { SERVICES } from '../../shared/protocol';

/** Every figure of the dashboard, from the raw feed. */
@Injectable({ providedIn: 'root' })
export class Metrics {
  private readonly feed = inject(Feed);

  readonly counts = toSignal(
    this.feed.requests.pipe(
      windowByEventTime({ window: tumbling('1s'), timestamp: (r) => r.at, key: (r) => r.service }),
      withDistinct((r) => r.id),
      withAggregate(countOf()),
      toSeries({ last: '5m', every: '1s', fill: 0, keys: SERVICES }),
    ),
  );

  readonly latency = toSignal(
    this.feed.requests.pipe(
      windowByEventTime({ window: tumbling('5s'), timestamp: (r) => r.at, key: (r) => r.service }),
      withDistinct((r) => r.id),
      withAggregate(quantileOf([0.5, 0.95], (r) => r.latency)),
      toSeries({ last: '5m', every: '1s' }),
    ),
  );

  readonly lastMinute = toSignal(
    this.feed.requests.pipe(
      windowByEventTime({ window: sliding('1m', '1s'), timestamp: (r) => r.at }),
      withDistinct((r) => r.id),
      withAggregate(
        combine({
          count: countOf(),
          p95: quantileOf(0.95, (r) => r.latency),
          top: topOf(5, (r) => r.service),
        }),
      ),
      toSeries(),
    ),
  );

  readonly silent = toSignal(
    this.feed.requests.pipe(
      windowByEventTime({
        window: tumbling('5s'),
        timestamp: (r) => r.at,
        key: (r) => r.service,
        watermark: boundedOutOfOrderness('3s', { idleAfter: '10s' }),
        holdWhile: this.feed.isBehind,
      }),
      withAggregate(countOf()),
      withEmptyWindows({ for: '1h', fill: 0 }),
      scanWindows({ within: 0 }),
      map((newest) => newest.filter((pane) => pane.count === 0).map((pane) => pane.key)),
    ),
    { initialValue: [] },
  );
}

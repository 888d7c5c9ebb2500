import { inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { filter, scan } from 'rxjs';
import {
  type Alert,
  alertByEventTime,
  boundedOutOfOrderness,
  countDistinctOf,
  joinByEventTime,
  matchByEventTime,
  sliding,
  timeWeightedMeanOf,
  toSeries,
  tumbling,
  windowByEventTime,
  withAggregate,
} from 'rxjs-event-time';
import { Feed } from '../feed/feed';
import type { ShopEvent } from '../../shared/protocol';

/** Every figure of the shop's page, from the raw feed. */
@Injectable({ providedIn: 'root' })
export class ShopFigures {
  private readonly feed = inject(Feed);

  private readonly live = {
    watermark: boundedOutOfOrderness('4s', { idleAfter: '10s' }),
    holdWhile: this.feed.isBehind,
  };

  readonly funnel = toSignal(
    this.ofType('view', 'cart', 'checkout').pipe(
      matchByEventTime({
        ...this.live,
        timestamp: (e) => e.at,
        key: (e) => e.user,
        distinctBy: (e) => e.id,
        steps: [(e) => e.type === 'view', (e) => e.type === 'cart', (e) => e.type === 'checkout'],
        within: '30s',
        outcomes: ['advanced', 'matched'],
      }),
      windowByEventTime({
        window: sliding('3m', '5s'),
        timestamp: (m) => m.elements[0].at,
        key: (m) => m.elements.length,
      }),
      withAggregate(countDistinctOf((m) => m.key)),
      toSeries({ keys: [1, 2, 3], fill: 0 }),
    ),
  );

  readonly unpaid = toSignal(
    this.ofType('order').pipe(
      joinByEventTime(this.ofType('payment'), {
        ...this.live,
        left: { timestamp: (o) => o.at, key: (o) => o.order, distinctBy: (o) => o.id },
        right: { timestamp: (p) => p.at, key: (p) => p.order, distinctBy: (p) => p.id },
        after: '20s',
        unmatched: 'left',
      }),
      filter((result) => result.outcome === 'timedOut'),
      windowByEventTime({ window: sliding('3m', '5s'), timestamp: (result) => result.time }),
      toSeries(),
    ),
  );

  readonly alerts = toSignal(
    this.ofType('probe').pipe(
      alertByEventTime({
        ...this.live,
        timestamp: (p) => p.at,
        distinctBy: (p) => p.id,
        when: (p) => p.latency > 180,
        for: '5s',
        until: (p) => p.latency < 160,
        maxGap: '10s',
      }),
      scan((latest: Alert<undefined, { latency: number }>[], alert) => [alert, ...latest].slice(0, 6), []),
    ),
    { initialValue: [] },
  );

  readonly power = toSignal(
    this.ofType('meter').pipe(
      windowByEventTime({ window: tumbling('5s'), timestamp: (r) => r.at }),
      withAggregate(timeWeightedMeanOf((r) => r.watts, { maxGap: '30s' })),
      toSeries({ last: '4m', every: '1s' }),
    ),
  );

  private ofType<Type extends ShopEvent['type']>(...types: Type[]) {
    return this.feed.shop.pipe(filter((e): e is ShopEvent & { type: Type } => types.includes(e.type as Type)));
  }
}

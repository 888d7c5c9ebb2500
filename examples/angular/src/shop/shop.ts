import { CurrencyPipe, DatePipe, DecimalPipe, PercentPipe } from '@angular/common';
import { Component, computed, inject, untracked } from '@angular/core';
import { type Line, TimeChart } from '../dashboard/time-chart';
import { Feed } from '../feed/feed';
import { MAX_DELAY } from '../../shared/protocol';
import { ShopFigures } from './shop-figures';

@Component({
  selector: 'app-shop',
  imports: [CurrencyPipe, DatePipe, DecimalPipe, PercentPipe, TimeChart],
  templateUrl: './shop.html',
  styleUrl: './shop.css',
})
export class Shop {
  private readonly feed = inject(Feed);
  protected readonly figures = inject(ShopFigures);

  protected readonly steps = ['Viewed a product', 'Added to the cart', 'Checked out'];
  protected readonly statuses = { firing: 'Slow', resolved: 'Back to normal', stale: 'No word from the probe' };

  protected readonly users = computed(() => this.figures.funnel()?.rows.map(({ values }) => values[0]) ?? [0, 0, 0]);
  protected readonly unpaid = computed(() => [...(this.figures.unpaid()?.rows[0].values[0] ?? [])].reverse());
  protected readonly isSlow = computed(() => this.figures.alerts().at(0)?.status === 'firing');

  protected readonly knownUntil = computed(() =>
    this.figures.power() ? untracked(this.feed.position) - MAX_DELAY : 0,
  );
  protected readonly powerLines = computed((): Line[] => {
    const values = this.figures.power()?.rows[0].values ?? [];
    return [{ label: 'watts', color: '#0d9db8', values: values.map((watts) => watts && Math.round(watts)) }];
  });
}

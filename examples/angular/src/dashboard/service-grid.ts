import { DecimalPipe } from '@angular/common';
import { Component, computed, input, model } from '@angular/core';

export interface ServiceCounts {
  readonly name: string;
  readonly total: number;
  /** The counts of its latest complete seconds. */
  readonly recent: readonly number[];
  readonly isSilent: boolean;
}

function sparkline(values: readonly number[]): string {
  const tallest = Math.max(1, ...values);
  return values.map((value, index) => `${index},${Math.round(100 - (95 * value) / tallest)}`).join(' ');
}

@Component({
  selector: 'app-service-grid',
  imports: [DecimalPipe],
  styleUrl: './service-grid.css',
  template: `
    @for (tile of tiles(); track tile.name) {
      <button
        [class.silent]="tile.isSilent"
        [attr.aria-pressed]="tile.name === selected()"
        (click)="selected.set(tile.name === selected() ? undefined : tile.name)"
      >
        <span>{{ tile.name }}</span>
        <b>{{ tile.total | number }}</b>
        <svg viewBox="0 0 59 104" preserveAspectRatio="none" aria-hidden="true">
          <polyline [attr.points]="tile.points" />
        </svg>
      </button>
    }
  `,
})
export class ServiceGrid {
  readonly services = input.required<readonly ServiceCounts[]>();
  readonly selected = model<string>();

  protected readonly tiles = computed(() =>
    this.services().map((service) => ({ ...service, points: sparkline(service.recent) })),
  );
}

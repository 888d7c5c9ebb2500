import {
  afterNextRender,
  afterRenderEffect,
  Component,
  computed,
  DestroyRef,
  ElementRef,
  inject,
  input,
  signal,
  viewChild,
} from '@angular/core';
import type { TimeWindow } from 'rxjs-event-time';
import uPlot from 'uplot';
import { clockTime, plotOptions } from './plot-options';

export interface Line {
  readonly label: string;
  readonly values: readonly (number | null)[];
  /** A line without a colour stays in the background. */
  readonly color?: string;
}

const BACKGROUND_LINE = '#b4bace99';

/** Draws the rows of a series with uPlot. */
@Component({
  selector: 'app-time-chart',
  styleUrl: './time-chart.css',
  host: { '[style.--unknown]': 'unknownShare()', '[class.waiting]': 'isWaiting()' },
  template: `
    <div #canvas class="plot" role="img" [attr.aria-label]="label()"></div>
    @if (tip(); as tip) {
      <div class="tip" [class.left]="tip.isOnLeft">
        <time>{{ tip.time }}</time>
        @for (line of tip.lines; track line.label) {
          <p>
            <i class="swatch" [style.background]="line.color"></i>{{ line.label }} <b>{{ line.value }}</b>
          </p>
        }
      </div>
    }
  `,
})
export class TimeChart {
  readonly label = input.required<string>();
  readonly windows = input.required<readonly TimeWindow[]>();
  readonly lines = input.required<readonly Line[]>();
  /** Requests after this time are still on their way. Drawing them would look like a fall in traffic. */
  readonly knownUntil = input.required<number>();

  private readonly canvas = viewChild.required<ElementRef<HTMLElement>>('canvas');
  private readonly size = signal({ width: 0, height: 0 });
  private readonly hovered = signal<number | null>(null);
  private plot?: uPlot;

  private readonly known = computed(() => this.windows().filter(({ end }) => end <= this.knownUntil()).length);
  protected readonly unknownShare = computed(() => 1 - this.known() / (this.windows().length || 1));
  /** The newest few seconds are always unknown. More than that is an outage. */
  protected readonly isWaiting = computed(() => (this.windows().at(-1)?.start ?? 0) - this.knownUntil() > 4000);
  protected readonly tip = computed(() => {
    const index = this.hovered();
    if (index === null || index >= this.known()) return undefined;
    const lines = this.lines().flatMap((line) => (line.color ? { ...line, value: line.values[index] } : []));
    return {
      time: clockTime(this.windows()[index].start),
      isOnLeft: index > this.windows().length / 2,
      lines: lines.sort((a, b) => (b.value ?? 0) - (a.value ?? 0)),
    };
  });

  constructor() {
    const destroyRef = inject(DestroyRef);
    afterNextRender(() => {
      const observer = new ResizeObserver(([{ contentRect }]) =>
        this.size.set({ width: contentRect.width, height: contentRect.height }),
      );
      observer.observe(this.canvas().nativeElement);
      destroyRef.onDestroy(() => {
        observer.disconnect();
        this.plot?.destroy();
      });
    });
    afterRenderEffect(() => this.draw());
  }

  private draw(): void {
    const [lines, size, known] = [this.lines(), this.size(), this.known()];
    if (!size.width || !this.windows().length) return;
    const plot = this.plot?.series.length === lines.length + 1 ? this.plot : this.createPlot(lines.length);

    lines.forEach(({ label, color }, index) =>
      Object.assign(plot.series[index + 1], { label, stroke: () => color ?? BACKGROUND_LINE, width: color ? 1.75 : 1 }),
    );
    if (plot.width !== size.width || plot.height !== size.height) plot.setSize(size);
    plot.setData([
      this.windows().map(({ start }) => start),
      ...lines.map(({ values }) => values.map((value, index) => (index < known ? value : null))),
    ]);
  }

  private createPlot(lineCount: number): uPlot {
    const element = this.canvas().nativeElement;
    const hooks = { setCursor: [({ cursor }: uPlot) => this.hovered.set(cursor.idx ?? null)] };
    this.plot?.destroy();
    this.plot = new uPlot({ ...plotOptions(lineCount), ...this.size(), hooks }, undefined, element);
    // A canvas cannot be read, so the console and the tests find what it shows here.
    Object.assign(element, { plot: this.plot });
    return this.plot;
  }
}

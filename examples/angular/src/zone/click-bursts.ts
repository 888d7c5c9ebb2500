import { Component, inject, NgZone } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Subject } from 'rxjs';
import { countOf, session, windowByProcessingTime, withAggregate } from 'rxjs-event-time';
import { enterZone, outsideZone } from './zone-bridge';

@Component({
  selector: 'app-root',
  template: `<button (click)="clicks.next()">Click</button> Last burst: <output>{{ lastBurst }}</output>`,
})
export class ClickBursts {
  protected readonly clicks = new Subject<void>();
  protected lastBurst = 0;

  constructor() {
    const zone = inject(NgZone);
    this.clicks
      .pipe(
        windowByProcessingTime({
          window: session('2s'),
          scheduler: outsideZone(zone),
        }),
        withAggregate(countOf()),
        enterZone(zone),
        takeUntilDestroyed(),
      )
      .subscribe((burst) => (this.lastBurst = burst.value));
  }
}

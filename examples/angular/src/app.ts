import { Component } from '@angular/core';
import { BatchList } from './analytics/batch-list';
import { SessionList } from './sessions/session-list';
import { TrafficChart } from './traffic/traffic-chart';

@Component({
  selector: 'app-root',
  imports: [TrafficChart, SessionList, BatchList],
  template: `
    <header>
      <h1>Shop monitor</h1>
      <p><b>rxjs-event-time</b> in zoneless Angular. The data is simulated, and nothing leaves this page.</p>
    </header>
    <main>
      <app-traffic-chart class="card wide" />
      <app-session-list class="card" />
      <app-batch-list class="card" />
    </main>
  `,
})
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- a layout has no state
export class App {}

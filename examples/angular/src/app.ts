import { Component } from '@angular/core';
import { BatchList } from './analytics/batch-list';
import { Dashboard } from './dashboard/dashboard';
import { FeedControls } from './feed/feed-controls';
import { FeedStatus } from './feed/feed-status';
import { SessionList } from './sessions/session-list';
import { TrafficChart } from './traffic/traffic-chart';

@Component({
  selector: 'app-root',
  imports: [BatchList, Dashboard, FeedControls, FeedStatus, SessionList, TrafficChart],
  template: `
    <header>
      <svg viewBox="0 0 32 32" aria-hidden="true"><path d="M6 18h5l3-9 5 15 3-8h4" /></svg>
      <h1>Shop monitor</h1>
      <app-feed-status />
      <app-feed-controls />
    </header>
    <main>
      <app-dashboard class="wide" />
      <app-traffic-chart class="card wide" />
      <app-session-list class="card" />
      <app-batch-list class="card" />
    </main>
    <footer>Built with <b>rxjs-event-time</b> in zoneless Angular. A server on this machine simulates the shop.</footer>
  `,
})
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- a layout has no state
export class App {}

import { Component, DOCUMENT, inject } from '@angular/core';
import { BatchList } from './analytics/batch-list';
import { Dashboard } from './dashboard/dashboard';
import { FeedControls } from './feed/feed-controls';
import { FeedStatus } from './feed/feed-status';
import { SessionList } from './sessions/session-list';
import { Shop } from './shop/shop';
import { TrafficChart } from './traffic/traffic-chart';

@Component({
  selector: 'app-root',
  imports: [BatchList, Dashboard, FeedControls, FeedStatus, SessionList, Shop, TrafficChart],
  template: `
    <header>
      <svg viewBox="0 0 32 32" aria-hidden="true"><path d="M6 18h5l3-9 5 15 3-8h4" /></svg>
      <h1>Shop monitor</h1>
      <nav>
        <a href="?" [attr.aria-current]="isShop ? null : 'page'">Services</a>
        <a href="?shop" [attr.aria-current]="isShop ? 'page' : null">Shop</a>
      </nav>
      <app-feed-status />
      <app-feed-controls />
    </header>
    <main>
      @if (isShop) {
        <app-shop class="wide" />
      } @else {
        <app-dashboard class="wide" />
        <app-traffic-chart class="card wide" />
        <app-session-list class="card" />
        <app-batch-list class="card" />
      }
    </main>
    <footer>Built with <b>rxjs-event-time</b> in zoneless Angular. A server on this machine simulates the shop.</footer>
  `,
})
export class App {
  /** Each page is a load of its own, so that its pipes get the feed's history. */
  protected readonly isShop = inject(DOCUMENT).location.search === '?shop';
}

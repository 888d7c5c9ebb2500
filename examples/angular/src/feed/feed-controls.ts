import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Feed } from './feed';
import { StopButton } from './stop-button';

@Component({
  selector: 'app-feed-controls',
  imports: [StopButton],
  host: { class: 'controls' },
  template: `
    <app-stop-button service="checkout" />
    <button class="primary" (click)="feed.isCut.next(!isCut())">
      {{ isCut() ? 'Reconnect' : 'Cut the connection' }}
    </button>
  `,
})
export class FeedControls {
  protected readonly feed = inject(Feed);
  protected readonly isCut = toSignal(this.feed.isCut, { requireSync: true });
}

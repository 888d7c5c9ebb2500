import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Feed } from './feed';

@Component({
  selector: 'app-feed-status',
  template: `<span role="status" class="badge dot" [class]="looks[status()]">{{ labels[status()] }}</span>`,
})
export class FeedStatus {
  protected readonly status = toSignal(inject(Feed).status, { requireSync: true });
  protected readonly labels = { connecting: 'Connecting', catchingUp: 'Catching up', live: 'Live', down: 'Offline' };
  protected readonly looks = { connecting: '', catchingUp: 'warning', live: 'live', down: 'danger' };
}

import { HttpClient } from '@angular/common/http';
import { Component, computed, inject, input } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Feed } from './feed';

/** Has the server stop one of its services, or start it again. */
@Component({
  selector: 'app-stop-button',
  template: `
    <button type="button" [disabled]="isBehind()" (click)="toggle()">
      {{ isStopped() ? 'Start' : 'Stop' }} {{ service() }}
    </button>
  `,
})
export class StopButton {
  private readonly http = inject(HttpClient);
  private readonly feed = inject(Feed);

  readonly service = input.required<string>();
  protected readonly isBehind = toSignal(this.feed.isBehind, { requireSync: true });
  protected readonly isStopped = computed(() => this.feed.stopped().includes(this.service()));

  protected toggle(): void {
    this.http.request(this.isStopped() ? 'DELETE' : 'PUT', `/api/stopped/${this.service()}`).subscribe();
  }
}

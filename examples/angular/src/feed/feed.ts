import { afterNextRender, DestroyRef, inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import {
  BehaviorSubject,
  defer,
  distinctUntilChanged,
  EMPTY,
  finalize,
  map,
  repeat,
  retry,
  Subject,
  switchMap,
  timeout,
} from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import { whileOnPage } from './while-on-page';
import type { FeedMessage, ServiceRequest, ShopEvent } from '../../shared/protocol';

/** The socket. It reconnects by itself, and passes on whatever comes, repeats included. */
@Injectable({ providedIn: 'root' })
export class Feed {
  readonly requests = new Subject<ServiceRequest>();
  readonly shop = new Subject<ShopEvent>();
  readonly status = new BehaviorSubject<'connecting' | 'catchingUp' | 'live' | 'down'>('connecting');
  readonly isBehind = this.status.pipe(
    map((status) => status !== 'live'),
    distinctUntilChanged(),
  );
  readonly isCut = new BehaviorSubject(false);
  readonly position = signal(0);
  readonly stopped = signal<readonly string[]>([]);

  private readonly messages = defer(() =>
    webSocket<FeedMessage>(`${location.origin.replace('http', 'ws')}/feed?since=${this.position()}`),
  ).pipe(
    // A dead connection may never say so. A live one speaks ten times a second.
    timeout(5000),
    finalize(() => this.status.next('down')),
    repeat({ delay: 1000 }),
    retry({ delay: 1000 }),
  );

  constructor() {
    const connection = this.isCut.pipe(
      switchMap((isCut) => (isCut ? EMPTY : this.messages)),
      whileOnPage(),
      takeUntilDestroyed(inject(DestroyRef)),
    );
    // That is after the page has subscribed, and never on a server.
    afterNextRender(() => connection.subscribe((message) => this.receive(message)));
  }

  private receive({ requests, shop, position, isLive, stopped }: FeedMessage): void {
    for (const request of requests) this.requests.next(request);
    for (const event of shop) this.shop.next(event);
    this.position.set(position);
    this.stopped.set(stopped);
    this.status.next(isLive ? 'live' : 'catchingUp');
  }
}

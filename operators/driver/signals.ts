import { isObservable, type ObservableInput, type Subscription } from 'rxjs';
import { Scope } from './scope.js';

type Next = (value: unknown) => void;

const subscribing = /* @__PURE__ */ new Scope<Signals>('subscribing');

/**
 * A stage's inputs other than its source, such as `flushOn`. In a pipe of two stages the later one is subscribed first,
 * so it would hear a shared signal first, and flush before the earlier one's pane had come. It therefore listens anew
 * once the earlier one does.
 */
export class Signals {
  private readonly heard: { signal: ObservableInput<unknown>; next: Next; listening: Subscription | undefined }[] = [];
  private readonly later = subscribing.current();

  constructor(private readonly subscribe: (signal: ObservableInput<unknown>, next: Next) => Subscription | undefined) {}

  listen(signal: ObservableInput<unknown> | undefined, next: Next): void {
    if (signal) this.heard.push({ signal, next, listening: this.subscribe(signal, next) });
  }

  /** Call it once all signals are heard. */
  beforeSource(subscribeToSource: () => void): void {
    if (this.heard.length) for (let stage = this.later; stage; stage = stage.later) stage.listenAnew();
    subscribing.within(this, subscribeToSource);
  }

  private listenAnew(): void {
    for (const each of this.heard) {
      const { signal, next, listening } = each;
      // A stream or an iterator can be read only once.
      if (!listening || listening.closed || !isObservable(signal)) continue;
      // What the signal replays has been heard. And the old subscription ends second, so that a shared one stays connected.
      let isReplay = true;
      each.listening = this.subscribe(signal, (value) => isReplay || next(value));
      isReplay = false;
      listening.unsubscribe();
    }
  }
}

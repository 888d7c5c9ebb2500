import { type SchedulerLike, Subscription } from 'rxjs';

export interface Request {
  readonly at: number;
  readonly service: string;
}

export interface Job {
  /** The length of a window. One starts each second. */
  readonly seconds: number;
  readonly keys: number;
  readonly eventsPerSecond: number;
  readonly duration: number;
}

export const LAST = 300_000;
export const EVERY = 250;
const START = Date.UTC(2025, 0, 1);
const DISORDER = 2000;
const OUTAGE = { from: 200_000, to: 230_000 };
/** A socket hands over what has come this often. */
const BATCH = 10;

/** The requests that arrive in each batch: up to 2 s out of order, with one outage whose backlog comes at once. */
export function* batchesOf({ keys, eventsPerSecond, duration }: Job): Generator<readonly Request[]> {
  const services = Array.from({ length: keys }, (_, index) => `service-${index}`);
  let seed = 1;
  const below = (bound: number): number => Math.floor(((seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff) * bound);
  let batch: Request[] = [];
  for (let time = 0; time < duration; time += BATCH) {
    for (let left = (eventsPerSecond * BATCH) / 1000; left > 0; left--) {
      batch.push({ at: START + time - below(DISORDER), service: services[below(keys)] ?? '' });
    }
    const isDown = time >= OUTAGE.from && time < OUTAGE.to;
    yield isDown ? [] : batch;
    if (!isDown) batch = [];
  }
}

/** A clock with room for one timer. RxJS's own virtual time would add a cost to both sides, and flatter the ratio. */
export class VirtualTime implements SchedulerLike {
  private time = START;
  private timer: { readonly due: number; readonly work: () => void } | undefined;

  now(): number {
    return this.time;
  }

  schedule(work: (this: never, state: never) => void, delay = 0): Subscription {
    const timer = (this.timer = { due: this.time + delay, work: work as () => void });
    return new Subscription(() => {
      if (this.timer === timer) this.timer = undefined;
    });
  }

  /** Lets the time between two batches pass. */
  tick(): void {
    const until = this.time + BATCH;
    for (let timer; (timer = this.timer) && timer.due <= until;) {
      this.time = timer.due;
      this.timer = undefined;
      timer.work();
    }
    this.time = until;
  }
}

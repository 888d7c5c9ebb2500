import type { SchedulerLike, Subscription } from 'rxjs';

/** Hosts run a longer delay at once. */
export const MAX_DELAY = 2 ** 31 - 1;

/** A subscription's processing time, and its one timer. */
export class HostClock {
  private lead = 0;
  private timer: Subscription | undefined;
  private wakesAt = Infinity;

  constructor(
    private readonly scheduler: SchedulerLike,
    private reached: number,
    private readonly onWake: () => void,
  ) {}

  /** Never goes back: after the host's clock does, this one carries on from where it was. */
  now(): number {
    const time = Math.floor(this.scheduler.now()) + this.lead;
    if (time < this.reached) this.lead += this.reached - time;
    else this.reached = time;
    return this.reached;
  }

  /** Makes sure of a wake-up at or before `time`, or, given none, cancels the timer. */
  wakeBy(time: number | undefined): void {
    // A deadline that moves later leaves the timer alone: waking early once is cheaper than a new timer per element.
    if (time === undefined ? this.timer !== undefined : time < this.wakesAt) this.reset(time);
  }

  private reset(time: number | undefined): void {
    this.timer?.unsubscribe();
    this.timer = undefined;
    this.wakesAt = time ?? Infinity;
    if (time === undefined) return;
    const wake = (): void => {
      this.reset(undefined);
      this.onWake();
    };
    this.timer = this.scheduler.schedule(wake, Math.min(Math.max(Math.ceil(time - this.now()), 0), MAX_DELAY));
  }
}

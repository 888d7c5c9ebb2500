import type { SchedulerLike, Subscription } from 'rxjs';

/** Hosts run a longer delay at once. */
export const MAX_DELAY = 2 ** 31 - 1;

/** A subscription's processing time, and its one timer. */
export interface HostClock {
  /** Never goes back: after the host's clock does, this one carries on from where it was. */
  readonly now: () => number;
  /** Makes sure of a wake-up at or before `time`, or, given none, cancels the timer. */
  readonly wakeBy: (time: number | undefined) => void;
}

export function hostClock(scheduler: SchedulerLike, reached: number, onWake: () => void): HostClock {
  let lead = 0;
  let timer: Subscription | undefined;
  let wakesAt = Infinity;

  function now(): number {
    const time = Math.floor(scheduler.now()) + lead;
    if (time < reached) lead += reached - time;
    else reached = time;
    return reached;
  }

  function cancel(): void {
    timer?.unsubscribe();
    timer = undefined;
    wakesAt = Infinity;
  }

  function reset(time: number | undefined): void {
    cancel();
    if (time === undefined) return;
    wakesAt = time;
    timer = scheduler.schedule(
      () => {
        cancel();
        onWake();
      },
      Math.min(Math.max(Math.ceil(time - now()), 0), MAX_DELAY),
    );
  }

  return {
    now,
    wakeBy(time) {
      // A deadline that moves later leaves the timer alone: waking early once is cheaper than a new timer per element.
      if (time === undefined ? timer : time < wakesAt) reset(time);
    },
  };
}

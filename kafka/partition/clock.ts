import type { JournaledMachine } from './journaled-machine.js';

/**
 * Gives a partition's machine its processing time. For `idleAfter`, silence must mean that the partition has no
 * records, and not that this worker was away, frozen or behind. So idleness is held until the worker has caught up, and
 * while it is not held, timers run only up to a moment at which the worker is known to have read everything.
 */
export interface PartitionClock {
  /** The time for an element, which never goes back. */
  readonly forElement: () => number;
  /** The broker said that the partition ended at `end`, when it was asked at the time `askedAt`. */
  readonly noteEnd: (end: number, askedAt: number) => void;
  /** Runs the timers that are due, now that the partition is read up to `reached`. Says whether there were any. */
  readonly tick: (reached: number) => boolean;
}

/** How long ago the worker may last have been caught up, and still count as keeping up. */
const TOLERANCE = 1000;

interface End {
  readonly end: number;
  readonly askedAt: number;
}

type Timed = Pick<JournaledMachine, 'holdIdleness' | 'moveClock' | 'nextTimer' | 'processingTime'>;

export function partitionClock(machine: Timed): PartitionClock {
  // The oldest end not yet reached is kept beside the newest, since on a busy partition the newest is always ahead.
  let oldest: End | undefined;
  let newest: End | undefined;
  let caughtUpAt = -Infinity;
  let isHeld = true;
  machine.holdIdleness(true);

  const now = (): number => Math.max(Date.now(), machine.processingTime());
  const isKeepingUp = (): boolean => Date.now() - caughtUpAt <= TOLERANCE;
  const hasTimerBy = (time: number): boolean => (machine.nextTimer() ?? Infinity) <= time;

  function hold(shouldHold: boolean): void {
    isHeld = shouldHold;
    machine.holdIdleness(shouldHold);
  }

  /** A hold restarts the count of silence, so a passing hiccup must not cause one: only a timer that cannot wait does. */
  function holdIfBehind(): void {
    if (!isHeld && !isKeepingUp() && hasTimerBy(now())) hold(true);
  }

  function noteProgress(reached: number): void {
    const passed = [newest, oldest].find((each) => each && reached >= each.end);
    if (!passed) return;
    caughtUpAt = passed.askedAt;
    if (passed === newest) newest = undefined;
    oldest = newest;
  }

  return {
    forElement() {
      holdIfBehind();
      return now();
    },
    noteEnd(end, askedAt) {
      newest = { end, askedAt };
      oldest ??= newest;
    },
    tick(reached) {
      noteProgress(reached);
      holdIfBehind();
      const time = isHeld ? now() : Math.max(caughtUpAt, machine.processingTime());
      const isDue = hasTimerBy(time);
      const isReleased = isHeld && isKeepingUp();
      if (isDue || isReleased) machine.moveClock(time);
      if (isReleased) hold(false);
      return isDue;
    },
  };
}

import { nativeCollections } from '../collections/native.js';
import { nextTimer } from '../engine/clocks.js';
import { drop, type Outlet, releaseDrops, releasePanes } from '../engine/output.js';
import { type Run, startRun } from '../engine/run.js';
import { emptyState, type Hold } from '../engine/state.js';
import { onElement, onEnd, onFlush, onHold, onTimer } from '../engine/transition.js';
import type { TimeDomain } from '../time/domain.js';
import { type Blueprint, configure } from './blueprint.js';

/** The in-place twin of `step`, which hosts run. Its output goes to the outlet. Give it one event at a time. */
export interface LiveMachine {
  /** Whether the next event needs the host's time: as `now`, or by a `clock` event before it. */
  readonly needsTime: () => boolean;
  readonly element: (value: unknown, now?: number) => void;
  readonly clock: (domain: TimeDomain, time: number) => void;
  /** Stops the watermark, or only `idleAfter`, until the next call. Send the time first: silence counts from a release. */
  readonly hold: (what: Hold) => void;
  readonly flush: () => void;
  readonly end: () => void;
  /** The processing time at which to send the next `clock` event, if any. */
  readonly nextTimer: () => number | undefined;
  readonly watermark: () => number;
  /** The time that it has reached, which the host's must not fall behind. */
  readonly processingTime: () => number;
  /** False once an error has left a step half done. All that is left is to `abandon` it. */
  readonly isWhole: () => boolean;
  /** Reports all that it holds as dropped. It cannot go on. */
  readonly abandon: () => void;
}

export function startMachine(blueprint: Blueprint, outlet: Outlet): LiveMachine {
  const config = configure(blueprint, nativeCollections);
  return liveMachine(startRun(config, emptyState(config.parts), outlet));
}

export function liveMachine(run: Run): LiveMachine {
  const { config, state, incoming } = run;

  const needsTime = (): boolean => config.readsClock || state.processing.next < Infinity;

  /** Panes made before an error still leave. */
  function rethrow(error: unknown): never {
    releasePanes(run, true);
    throw error;
  }

  function take(event: (run: Run) => void): void {
    try {
      event(run);
    } catch (error) {
      rethrow(error);
    }
  }

  return {
    needsTime,
    element(value, now) {
      try {
        onElement(run, value, now);
      } catch (error) {
        rethrow(error);
      }
    },
    clock: (domain, time) => take(() => onTimer(run, domain, time)),
    hold: (what) => take(() => onHold(run, what)),
    flush: () => take(onFlush),
    end: () => take(onEnd),
    nextTimer: () => (needsTime() ? nextTimer(config, state) : undefined),
    watermark: () => state.event.time,
    processingTime: () => state.processing.time,
    isWhole: () => run.isWhole,
    abandon() {
      for (const report of config.store.unfired(run)) drop(run, report);
      if (incoming.isOwed) drop(run, { reason: 'unassigned', element: incoming.element, watermark: state.event.time });
      releaseDrops(run);
    },
  };
}

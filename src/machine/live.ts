import { nativeCollections } from '../collections/native.js';
import { nextTimer } from '../engine/clocks.js';
import type { Config } from '../engine/config.js';
import { drop, type Outlet, releaseDrops, releasePanes } from '../engine/output.js';
import { type Run, startRun } from '../engine/run.js';
import { emptyState, type Hold, type State } from '../engine/state.js';
import { onElement, onEnd, onFlush, onHold, onTimer } from '../engine/transition.js';
import type { TimeDomain } from '../time/domain.js';
import { type Blueprint, configure } from './blueprint.js';

export function startMachine(blueprint: Blueprint, outlet: Outlet): LiveMachine {
  const config = configure(blueprint, nativeCollections);
  return new LiveMachine(config, emptyState(config.parts), outlet);
}

/** The in-place twin of `step`, which hosts run. Its output goes to the outlet. Give it one event at a time. */
export class LiveMachine {
  protected readonly run: Run;

  constructor(config: Config, state: State, outlet: Outlet) {
    this.run = startRun(config, state, outlet);
  }

  /** Whether the next event needs the host's time: as `now`, or by a `clock` event before it. */
  needsTime(): boolean {
    const { config, state } = this.run;
    return config.readsClock || state.processing.alarms !== undefined;
  }

  element(value: unknown, now?: number): void {
    try {
      onElement(this.run, value, now);
    } catch (error) {
      this.rethrow(error);
    }
  }

  clock(domain: TimeDomain, time: number): void {
    this.take((run) => onTimer(run, domain, time));
  }

  /** Stops the watermark, or only `idleAfter`, until the next call. Send the time first: silence counts from a release. */
  hold(what: Hold): void {
    this.take((run) => onHold(run, what));
  }

  flush(): void {
    this.take(onFlush);
  }

  end(): void {
    this.take(onEnd);
  }

  /** The processing time at which to send the next `clock` event, if any. */
  nextTimer(): number | undefined {
    return this.needsTime() ? nextTimer(this.run.config, this.run.state) : undefined;
  }

  watermark(): number {
    return this.run.state.event.time;
  }

  /** The time that it has reached, which the host's must not fall behind. */
  processingTime(): number {
    return this.run.state.processing.time;
  }

  /** False once an error has left a step half done. All that is left is to `abandon` it. */
  isWhole(): boolean {
    return this.run.isWhole;
  }

  /** Reports all that it holds as dropped. It cannot go on. */
  abandon(): void {
    const { run } = this;
    const { isOwed, element } = run.incoming;
    for (const report of run.config.store.unfired(run)) drop(run, report);
    if (isOwed) drop(run, { reason: 'unassigned', element, watermark: this.watermark() });
    releaseDrops(run);
  }

  private take(event: (run: Run) => void): void {
    try {
      event(this.run);
    } catch (error) {
      this.rethrow(error);
    }
  }

  /** Panes made before an error still leave. */
  private rethrow(error: unknown): never {
    releasePanes(this.run, true);
    throw error;
  }
}

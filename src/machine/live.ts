import { nativeCollections } from '../collections/native.js';
import type { SideName } from '../input/side.js';
import { nextTimer } from '../kernel/clocks.js';
import type { Config } from '../kernel/config.js';
import { drop, type Dropped, type Outlet, releaseDrops, type Unfired } from '../kernel/output.js';
import { type Run, startRun } from '../kernel/run.js';
import { emptyState, type Hold, type State } from '../kernel/state.js';
import { onElement, onEnd, onFlush, onHold, onResume, onTimer } from '../kernel/transition.js';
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
    for (const warning of config.warnings ?? []) outlet.warn(warning);
  }

  /** Whether the next event needs the host's time: as `now`, or by a `clock` event before it. */
  needsTime(): boolean {
    return this.run.needsTime;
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

  /** `isLast` says that an error follows. */
  flush(isLast = false): void {
    this.take((run) => onFlush(run, isLast));
  }

  end(side?: SideName): void {
    this.take((run) => onEnd(run, side));
  }

  /** Whether a step has paused because the outlet was full. No other event may come until it is over. */
  isPaused(): boolean {
    return this.run.rest !== undefined;
  }

  resume(): void {
    this.take(onResume);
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
  isConsistent(): boolean {
    return this.run.isConsistent;
  }

  /** What counts towards its limits: windows or keys, and elements kept. */
  size(): number {
    return this.run.state.open + this.run.state.buffered;
  }

  /** Those of its losses that would be of elements that wait for their turn: a report for each key. */
  queued(): Unfired<unknown>[] {
    return this.run.config.order?.unfired(this.run) ?? [];
  }

  /** Reports all that it holds as dropped. It cannot go on. */
  abandon(): void {
    for (const report of this.losses()) drop(this.run, report);
    releaseDrops(this.run);
  }

  /** In place of `abandon`: lets out the outputs that it held back, and gives the reports one at a time. */
  losses(includesOpen = true): Generator<Dropped<unknown, unknown>> {
    this.run.config.logic.afterStep?.(this.run);
    return lossesOf(this.run, includesOpen);
  }

  private take(event: (run: Run) => void): void {
    try {
      event(this.run);
    } catch (error) {
      this.rethrow(error);
    }
  }

  /** Outputs made before an error still leave. */
  private rethrow(error: unknown): never {
    this.run.config.logic.afterStep?.(this.run);
    throw error;
  }
}

function* lossesOf(run: Run, includesOpen: boolean): Generator<Dropped<unknown, unknown>> {
  const { isUnaccounted, element } = run.incoming;
  yield* run.dropped?.splice(0) ?? [];
  if (includesOpen) yield* run.config.logic.unfired(run);
  if (includesOpen) yield* run.config.order?.unfired(run) ?? [];
  if (isUnaccounted) yield { reason: 'unassigned', element, watermark: run.state.event.time };
}

import { copyWindow, type TimeWindow } from '../time/time-window.js';
import type { Run } from './run.js';

/** One key's share of a span of time. */
export interface Address {
  readonly key: unknown;
  readonly window: TimeWindow;
}

/** An output, with what is to be reported if it never reaches its reader. */
export interface Envelope extends Address {
  readonly value: unknown;
  /** The elements that no earlier output covered. */
  readonly count: number;
}

/** A machine's host. It is called in the middle of a step, and must not start another. */
export interface Outlet {
  readonly output: (envelope: Envelope) => void;
  readonly drop: (dropped: Dropped<unknown, unknown>) => void;
  /** An element is about to be placed, or refused. */
  readonly admit?: (key: unknown, timestamp: number) => void;
  /** Input that is valid, but probably a mistake. */
  readonly warn: (message: string) => void;
  /** With this, the host is asked for the time only once something needs it. */
  readonly now?: (() => number) | undefined;
  /** Asked between alarms. If so, the step pauses until the host resumes it. Only for a host that has no clock. */
  readonly isFull?: () => boolean;
}

/** An element that nothing took. */
export interface DroppedElement<T, K> {
  readonly reason: 'late' | 'invalid' | 'tooFarAhead' | 'unassigned';
  readonly element: T;
  /** Absent for an invalid element, as is `timestamp`. */
  readonly key?: K;
  readonly timestamp?: number;
  readonly watermark: number;
}

/** Elements that were let go before any output had covered them. */
export interface Unfired<K> {
  readonly reason: 'unfired';
  readonly key: K;
  /** Their window or, where they had none, the span of their timestamps. */
  readonly window: TimeWindow;
  /** The number of those elements. */
  readonly count: number;
}

/** A report of input that reached no output. */
export type Dropped<T, K> = DroppedElement<T, K> | Unfired<K>;

const ignore = (): void => undefined;

/** For a run that takes no step. */
export const NO_OUTLET: Outlet = { output: ignore, drop: ignore, warn: ignore };

/** Reports wait for the end of their step, unless it makes more than this. */
const MAX_HELD_BACK = 100_000;

export function drop(run: Run, dropped: Dropped<unknown, unknown>): void {
  if ((run.dropped ??= []).push(dropped) > MAX_HELD_BACK) releaseDrops(run);
}

/** One report that throws must not cost the others theirs. */
export function releaseDrops(run: Run): void {
  const { dropped = [] } = run;
  const errors: unknown[] = [];
  run.dropped = undefined;
  for (const each of dropped) {
    try {
      run.outlet.drop(each);
    } catch (error) {
      errors[0] ??= error;
    }
  }
  if (errors.length) throw errors[0];
}

export const unfiredReport = ({ key, window }: Address, count: number): Unfired<unknown> => ({
  reason: 'unfired',
  key,
  window: copyWindow(window),
  count,
});

import type { Tie } from '../input/tie.js';
import type { OverState } from '../options/over-state.js';
import type { Unfired } from './output.js';
import type { Part } from './part.js';
import type { Incoming, Run } from './run.js';
import type { Alarm } from './state.js';

/**
 * What a machine does with its elements. The kernel reads them, keeps time and reports what is lost; the logic keeps
 * its state in parts, sets alarms, and gives its output to `run.outlet`.
 */
export interface Logic<R extends Run = Run, A extends Alarm = Alarm> {
  /** What it is. A snapshot opens only under the same names. */
  readonly identity: Identity;
  readonly parts: readonly Part[];
  /** Whether it looks at processing time in every step, or only through `processingTime(run)`. Default: never. */
  readonly readsClock?: 'always' | 'onDemand' | undefined;
  /** The name of what cannot work in a host that has no clock. */
  readonly needsProcessingTime?: string | undefined;
  /** Gives `run.notes`. */
  readonly startNotes?: () => R['notes'];
  /** Reads what more it needs of the element into `incoming`, or rejects the element. It changes no state. */
  readonly read?: OverState<[run: R, incoming: Incoming], void>;
  /** Under the rule of order: an element has come in time. Says whether it is to wait, and be placed in its turn. */
  readonly onArrival?: OverState<[run: R, incoming: Incoming, tie: Tie], boolean>;
  /** The same, for an element that was waiting when a snapshot was saved. */
  readonly onRestored?: OverState<[run: R, incoming: Incoming], void>;
  /** Under the rule of order: an element has come too late, and is about to be reported. */
  readonly onLate?: OverState<[run: R, incoming: Incoming], void>;
  /** Under the rule of order: of elements with one timestamp, a lower rank goes first, whatever `thenBy` says. */
  readonly rankOf?: (element: unknown) => number;
  /** Takes the element and clears `isUnaccounted`, or says why it does not. It may reject it, before any change. */
  readonly place: OverState<[run: R, incoming: Incoming], 'late' | 'unassigned' | undefined>;
  /** By time, then by what a snapshot keeps, so that a restored run emits in the same order. */
  readonly alarmOrder: OverState<[a: A, b: A], number>;
  readonly onAlarm: OverState<[run: R, alarm: A], void>;
  readonly onFlush?: OverState<[run: R], void>;
  /** Input is over. The alarms that it leaves run next, as time goes to infinity. */
  readonly onEnd?: OverState<[run: R], void>;
  /** Does the work that it put off, so that its first alarm is a true one. Runs whenever someone may look at that. */
  readonly settle?: OverState<[run: R], void>;
  /** The step is over, or has failed: output that it held back must leave. It calls no user code. */
  readonly afterStep?: OverState<[run: R], void>;
  /** What it holds that no output has covered. It calls no user code, and the run need not be able to go on. */
  readonly unfired: OverState<[run: R], Iterable<Unfired<unknown>>>;
}

/** Names for the operator and for those of its options that its saved state depends on. */
export type Identity = Readonly<Partial<Record<'operator' | 'window' | 'trigger' | 'aggregate', string>>>;

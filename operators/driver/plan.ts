import type { Observable, ObservableInput, SchedulerLike, Subscriber } from 'rxjs';
import type { Blueprint, Dropped, LiveMachine, Outlet } from '../../src/machine/index.js';

/** A window operator with its refinements so far: all that a subscription needs. */
export interface Plan {
  readonly source: Observable<unknown>;
  /** A join's second input. `source` is then its left side. */
  readonly right?: Observable<unknown>;
  readonly blueprint: Blueprint;
  readonly scheduler: SchedulerLike;
  readonly watermarks?: ObservableInput<unknown> | undefined;
  readonly holdWhile?: ObservableInput<unknown> | undefined;
  readonly flushOn?: ObservableInput<unknown> | undefined;
  readonly flushOnError?: boolean | undefined;
  readonly onDropped?: ((dropped: Dropped<unknown, unknown>) => void) | undefined;
  /** Set by `withSnapshots` and `withDelivery`, so that a pipe with neither bundles none of their code. */
  readonly startDispatcher?: (plan: Plan, host: Host) => Dispatcher;
  /** A step with no element is no reason for a save. */
  readonly savesOnlyForElements?: boolean;
  /** The `with…` operators that cannot follow, each with what to do instead. */
  readonly refuses?: Readonly<Record<string, string>>;
  /** The `with…` operators applied. */
  readonly refinedBy: readonly string[];
}

/** What kind of step it was. It is `'none'` if time passed and no timer was due. */
export type Change = 'flush' | 'event' | 'none';

/** Stands between a machine and the subscriber, to save and deliver what it holds. */
export interface Dispatcher {
  readonly machine: LiveMachine;
  readonly start: () => void;
  /** Runs the subscription to the source, so that earlier stages can find this one. */
  readonly subscribe: (action: () => void) => void;
  readonly afterStep: (change: Change) => void;
  readonly beforeEnd: () => void;
  /** Whether the subscriber has a pane in hand, which is never in the middle of a step. */
  readonly isEmitting: () => boolean;
  /** Whether any pane has yet to be delivered. */
  readonly isWaiting: () => boolean;
  /** No step or signal will follow. It calls back once nothing waits. */
  readonly drain: (then: () => void) => void;
  readonly saveAtCompletion: () => void;
  /** Saves what it should, and reports the rest. It never throws. */
  readonly close: () => void;
}

/** What the driver lends to a dispatcher. */
export interface Host {
  readonly subscriber: Subscriber<unknown>;
  readonly outlet: Outlet;
  /** Runs a task between steps. What it throws ends the pipe. */
  readonly post: (task: () => void) => void;
  /** Runs the timers that are overdue. Only within a task. */
  readonly catchUp: () => void;
  readonly listen: (signal: ObservableInput<unknown> | undefined, next: () => void) => void;
}

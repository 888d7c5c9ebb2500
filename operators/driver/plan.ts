import type { Observable, ObservableInput, SchedulerLike } from 'rxjs';
import type { Blueprint, Dropped, LiveMachine, Outlet } from '../../src/machine/index.js';

/** What `withSnapshots` adds. */
export interface Persistence {
  readonly on: ObservableInput<unknown>;
  readonly start: (blueprint: Blueprint, outlet: Outlet) => Saver;
}

interface Saver {
  readonly machine: LiveMachine;
  readonly save: () => void;
  readonly saveEmpty: () => void;
}

/** A window operator with its refinements so far: all that a subscription needs. */
export interface Plan {
  readonly source: Observable<unknown>;
  readonly blueprint: Blueprint;
  readonly scheduler: SchedulerLike;
  readonly watermarks?: ObservableInput<unknown> | undefined;
  readonly holdWhile?: ObservableInput<unknown> | undefined;
  readonly flushOn?: ObservableInput<unknown> | undefined;
  readonly flushOnError?: boolean | undefined;
  readonly onDropped?: ((dropped: Dropped<unknown, unknown>) => void) | undefined;
  readonly persistence?: Persistence;
  /** The `with…` operators applied. */
  readonly refinedBy: readonly string[];
}

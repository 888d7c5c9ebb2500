import type { Observable, ObservableInput, SchedulerLike } from 'rxjs';
import type { Config, Parts, Settings } from '../../src/engine/config.js';
import type { Dropped } from '../../src/engine/pane.js';
import type { Run } from '../../src/engine/run.js';
import type { State } from '../../src/engine/state.js';

/** What `withSnapshots` adds. */
export interface Persistence {
  readonly on: ObservableInput<unknown>;
  readonly load: (config: Config) => State | undefined;
  readonly save: (run: Run) => void;
}

/** A window operator with its refinements so far: all that a subscription needs. */
export interface Plan extends Parts {
  readonly source: Observable<unknown>;
  readonly settings: Settings;
  readonly scheduler: SchedulerLike;
  readonly watermarks?: ObservableInput<unknown> | undefined;
  readonly flushOn?: ObservableInput<unknown> | undefined;
  readonly flushOnError?: boolean | undefined;
  readonly onDropped?: ((dropped: Dropped<unknown, unknown>) => void) | undefined;
  readonly persistence?: Persistence;
  /** The `with…` operators applied. */
  readonly refinedBy: readonly string[];
}

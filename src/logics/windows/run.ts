import type { Aggregate } from '../../aggregates/aggregate.js';
import type { Table } from '../../collections/collections.js';
import type { Settings } from '../../kernel/config.js';
import type { Run } from '../../kernel/run.js';
import type { ElementContext } from '../../triggers/trigger.js';
import type { Actions } from '../../triggers/actions.js';
import type { CellConfig } from '../cells/cell.js';
import type { WindowAssigner, WindowTraits } from './assigner.js';
import type { WaitingPane } from './output.js';
import type { Runner } from './runner.js';
import type { WindowCell } from './state.js';
import type { Store } from './store.js';

/** The checked options of windows, before their parts are chosen. */
export interface WindowSettings extends Settings {
  readonly window: WindowAssigner<unknown>;
  readonly windowTraits: WindowTraits;
  /**
   * 1 in event time: a watermark of 9 says that no timestamp up to 9 is to come, so [0, 10) ends then.
   * 0 in processing time: while the clock shows 9, more can arrive, so [0, 10) ends at 10.
   */
  readonly endsEarlyBy: number;
  readonly allowedLateness: number;
  readonly flushOnClose: boolean | 'always';
}

export interface WindowConfig extends WindowSettings, CellConfig {
  readonly aggregate: Aggregate<unknown, unknown> | undefined;
  readonly runner: Runner;
  readonly eviction: Eviction | undefined;
  readonly store: Store;
}

/** The evictor's two stages of a firing. */
export interface Eviction {
  readonly before: ((run: WindowRun, cell: WindowCell) => void) | undefined;
  readonly after: ((run: WindowRun, cell: WindowCell) => void) | undefined;
}

export interface WindowNotes {
  /** The queue of panes that have not left. */
  firstWaiting: WaitingPane | undefined;
  lastWaiting: WaitingPane | undefined;
  /** All actions so far. */
  actions: Actions;
  /** Trigger timers run in this step, for `limits.timersPerStep`. */
  timersRun: Table<number>;
  /** The one context for triggers that cannot keep it. */
  context: (ElementContext & { cell: WindowCell; occasion: unknown }) | undefined;
  spares: WindowCell[] | undefined;
  /** The store's own notes on where to find things, which it can do without. */
  shortcuts: unknown;
}

export type WindowRun = Run<WindowConfig, WindowNotes>;

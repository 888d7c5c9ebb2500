import type { ElementContext } from '../triggers/trigger.js';
import type { Verdict } from '../triggers/verdict.js';
import type { Config } from './config.js';
import type { Outlet, WaitingPane } from './output.js';
import type { Dropped } from './pane.js';
import type { Cell, Clock, State } from './state.js';

/** The element being placed, with what was read from it. One record serves every element, so keep no hold on it. */
export interface Incoming {
  element: unknown;
  timestamp: number;
  key: unknown;
  /** What the aggregate takes from it. */
  selected: unknown;
  /** Under `distinctBy`. */
  id: unknown;
  /** What the watermark strategy takes from it. */
  mark: unknown;
  /** No window or report accounts for it yet. */
  isOwed: boolean;
}

/** A state that is being changed. `step` makes a run for each event; a live machine keeps one. */
export interface Run {
  readonly config: Config;
  readonly state: State;
  readonly outlet: Outlet;
  /** The clock on which windows end. */
  readonly clock: Clock;
  readonly incoming: Incoming;
  /** The queue of panes that have not left. */
  firstWaiting: WaitingPane | undefined;
  lastWaiting: WaitingPane | undefined;
  /** They leave after the step's panes. */
  dropped: Dropped<unknown, unknown>[] | undefined;
  /** Every verdict so far, summed. */
  verdict: Verdict;
  /** False in the middle of a change, and so for good if user code throws there. */
  isWhole: boolean;
  /** True during the `end` event, when no new timer counts. */
  isEnding: boolean;
  hasWarned: boolean;
  /** While `clock` runs its alarms: where it stood before, and the latest alarm reached. */
  move: { readonly from: number; reached: number } | undefined;
  /** Trigger timers run in this step, for `limits.timersPerStep`. */
  timersRun: Map<Cell, number> | undefined;
  /** The one context for triggers that cannot keep it. */
  context: (ElementContext & { cell: Cell; occasion: unknown }) | undefined;
  spares: Cell[] | undefined;
  /** The store's own notes on where to find things, which it can do without. */
  shortcuts: unknown;
}

export const startRun = (config: Config, state: State, outlet: Outlet): Run => ({
  config,
  state,
  outlet,
  clock: config.timeDomain === 'event' ? state.event : state.processing,
  incoming: {
    element: undefined,
    timestamp: NaN,
    key: undefined,
    selected: undefined,
    id: undefined,
    mark: undefined,
    isOwed: false,
  },
  firstWaiting: undefined,
  lastWaiting: undefined,
  dropped: undefined,
  verdict: 0,
  isWhole: true,
  isEnding: false,
  hasWarned: false,
  move: undefined,
  timersRun: undefined,
  context: undefined,
  spares: undefined,
  shortcuts: undefined,
});

import type { ElementContext } from '../triggers/trigger.js';
import type { TimeWindow } from '../time/time-window.js';
import type { Config } from './config.js';
import type { Dropped, Pane } from './pane.js';
import type { Cell, Clock, Group, State } from './state.js';
import type { Verdict } from '../triggers/verdict.js';

/** A pane that has not left its step, and may yet turn out to be final. */
export type Emission = Omit<Pane<unknown, unknown>, 'isFinal'> & { isFinal: boolean };

/** A state that is being changed, with the output so far. `step` makes one per event; an operator keeps one. */
export interface Run {
  readonly config: Config;
  readonly state: State;
  /** The clock on which windows end. */
  readonly clock: Clock;
  emissions: Emission[];
  /** For each emission, the elements it is the first to cover: what is lost if it cannot be delivered. */
  firstCovered: number[];
  /**
   * Takes a pane at once, if nothing is ahead of it and it can no longer change. A window of many keys then
   * need not hold all their panes, which would outlive the young heap and cost more than making them.
   */
  emitNow: ((pane: Emission, firstCovered: number) => void) | undefined;
  dropped: Dropped<unknown, unknown>[];
  /** Every verdict so far, summed. */
  verdict: Verdict;
  /** While `clock` runs its alarms: where it stood before, and the latest alarm reached. */
  move: { readonly from: number; reached: number } | undefined;
  /** Trigger timers run in this step, for `limits.timersPerStep`. */
  timersRun: Map<Cell, number> | undefined;
  /** True during the `end` event, when no new timer counts. */
  ending: boolean;
  /** The newest window or slice, where most elements go. */
  newest: Group | undefined;
  /** See `keepAsSpares`. Only a run that owns every cell has them. */
  readonly spareCells: Cell[] | undefined;
  /** The one context that built-in triggers get, since they keep none. */
  context: ElementContext | undefined;
}

export const startRun = (config: Config, state: State): Run => ({
  config,
  state,
  clock: state[config.timeDomain],
  emissions: [],
  firstCovered: [],
  emitNow: undefined,
  dropped: [],
  verdict: 0,
  move: undefined,
  timersRun: undefined,
  ending: false,
  newest: undefined,
  spareCells: config.copyCell ? undefined : [],

  context: undefined,
});

/** The window has ended once its clock is at or past this time. */
export const endsAt = ({ config }: Run, window: TimeWindow): number => window.end - config.endsEarlyBy;

/** The window is gone once its clock is at or past this time. */
export const closesAt = (run: Run, window: TimeWindow): number => endsAt(run, window) + run.config.allowedLateness;

export const hasEnded = (run: Run, window: TimeWindow): boolean => endsAt(run, window) <= run.clock.time;

export const hasClosed = (run: Run, window: TimeWindow): boolean => closesAt(run, window) <= run.clock.time;

export const nextDeadline = (run: Run, window: TimeWindow): number =>
  hasEnded(run, window) ? closesAt(run, window) : endsAt(run, window);

import type { Config } from './config.js';
import type { Dropped, Outlet } from './output.js';
import type { Clock, State } from './state.js';

/** The element being placed, with what was read from it. One record serves every element, so keep no hold on it. */
export interface Incoming {
  element: unknown;
  timestamp: number;
  key: unknown;
  /** What the logic's aggregate takes from it. */
  selected: unknown;
  /** Under `distinctBy`. */
  id: unknown;
  /** No logic has taken it and no report names it, so it would be lost if the machine stopped now. */
  isUnaccounted: boolean;
}

/** A state that is being changed. `step` makes a run for each event; a live machine keeps one. */
export interface Run<C extends Config = Config, Notes = unknown> {
  readonly config: C;
  readonly state: State;
  readonly outlet: Outlet;
  /** The clock of the machine's time domain. */
  readonly clock: Clock;
  /** What the logic keeps for as long as the run lasts, and no snapshot needs. */
  readonly notes: Notes;
  incoming: Incoming;
  /** They leave after the step's outputs. */
  dropped: Dropped<unknown, unknown>[] | undefined;
  /** False in the middle of a change, and so for good if user code throws there. */
  isConsistent: boolean;
  /** True during the `end` event, when no new timer counts. */
  isEnding: boolean;
  /** Whether the host gives the time with every event. Until something needs it, the host saves reading its clock. */
  needsTime: boolean;
  hasWarned: boolean;
  /** While `clock` runs its alarms: where it stood before, and the latest alarm reached. */
  move: { readonly from: number; reached: number } | undefined;
  /** Under the rule of order: where the watermark is going, one stop at a time. */
  goal: number;
  /** While a step is paused for a full outlet: what is left of it. */
  rest: ((run: Run) => void)[] | undefined;
}

export const startRun = (config: Config, state: State, outlet: Outlet): Run => ({
  config,
  state,
  outlet,
  clock: config.timeDomain === 'event' ? state.event : state.processing,
  notes: config.logic.startNotes?.(),
  incoming: {
    element: undefined,
    timestamp: NaN,
    key: undefined,
    selected: undefined,
    id: undefined,
    isUnaccounted: false,
  },
  dropped: undefined,
  isConsistent: true,
  isEnding: false,
  needsTime:
    config.readsClock ||
    state.processing.alarms !== undefined ||
    (config.logic.readsClock === 'onDemand' && !outlet.now),
  hasWarned: false,
  move: undefined,
  goal: -Infinity,
  rest: undefined,
});

/** Does the work now or, if the step is paused, in its turn. */
export function andThen(run: Run, work: (run: Run) => void): void {
  if (run.rest === undefined) work(run);
  else run.rest.push(work);
}

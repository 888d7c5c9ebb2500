import type { SavedContents } from '../logics/cells/saved.js';
import type { TimeDomain } from '../time/domain.js';
import type { TimeWindow } from '../time/time-window.js';
import type { CombinatorState } from '../triggers/trigger.js';

// Every later release must open this format, along with the states of the built-in triggers and aggregates inside
// it. A change needs a new version and a migration; `fixtures/` holds the proof.

/** The newest. It differs from 2 only in the states of some triggers, and a snapshot without those is written as 2. */
export const FORMAT_VERSION = 3;

/** What must be the same when a snapshot is opened. */
export interface SavedIdentity {
  /** Absent for windows and series. Other operators have `'none'` for the three names of those. */
  readonly operator?: string | undefined;
  readonly timeDomain: TimeDomain;
  readonly window: string;
  readonly trigger: string;
  readonly aggregate: string;
}

export interface SavedWindow extends SavedContents {
  readonly unfired: number;
  readonly triggerState: unknown;
  /** The closing timer and the default trigger's timer are implied. */
  readonly timers: readonly { readonly domain: TimeDomain; readonly time: number }[];
  /** Under a combinator, this stands for the two fields above: the window has the timers of all the children. */
  readonly combinator?: CombinatorState | undefined;
  /** How many panes it emitted, whether one came at or after its end, and the bounds its contents were shown as. */
  readonly emitted?: { readonly panes: number; readonly pastEnd: boolean; readonly shownAs: readonly TimeWindow[] };
}

export interface Snapshot extends SavedIdentity {
  readonly watermark: number;
  readonly processingTime: number;
  readonly arrivals: number;
  /** In event time: windows that end by this time have closed. Version 1 lacks it. */
  readonly closedUpTo?: number | undefined;
  /** Where the watermark would be if `holdWhile` did not hold it. */
  readonly heldBack?: number | undefined;
  /** It may be read more than once. */
  readonly windows: Iterable<SavedWindow>;
  /** Each part's own state, under its name. */
  readonly parts: Readonly<Record<string, unknown>>;
  /** What the host keeps beside the machine. */
  readonly host?: unknown;
}

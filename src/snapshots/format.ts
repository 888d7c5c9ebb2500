import type { TimeDomain } from '../time/domain.js';
import type { TimeWindow } from '../time/time-window.js';

// Every later release must open this format, along with the states of the built-in triggers and aggregates inside
// it. A change needs a new version and a migration; `fixtures/` holds the proof.

export const FORMAT_VERSION = 1;

/** What must be the same when a snapshot is opened. */
export interface Identity {
  readonly timeDomain: TimeDomain;
  readonly window: string;
  readonly trigger: string;
  readonly aggregate: string;
}

/** One key's contents over a span of time. */
export interface SavedContents extends TimeWindow {
  readonly key: unknown;
  /** The number of its first element. */
  readonly arrival: number;
  readonly count: number;
  /** Either the elements or, if there are some but they were not kept, the accumulator. */
  readonly elements?: readonly { readonly value: unknown; readonly timestamp: number; readonly arrival?: number }[];
  readonly accumulator?: unknown;
}

export interface SavedWindow extends SavedContents {
  readonly unfired: number;
  readonly triggerState: unknown;
  /** The closing timer and the default trigger's timer are implied. */
  readonly timers: readonly { readonly domain: TimeDomain; readonly time: number }[];
  /** How many panes it emitted, whether one came at or after its end, and the bounds its contents were shown as. */
  readonly emitted?: { readonly panes: number; readonly pastEnd: boolean; readonly shownAs: readonly TimeWindow[] };
}

export interface Snapshot extends Identity {
  readonly watermark: number;
  readonly processingTime: number;
  readonly arrivals: number;
  readonly windows: readonly SavedWindow[];
  /** Unfired contents that belong, as well, to every sliding window that covers their span and has not ended. */
  readonly shared: readonly SavedContents[];
  readonly lastActivity?: { readonly processingTime: number; readonly watermark: number };
  readonly partitions: readonly {
    readonly key: unknown;
    readonly watermark: number;
    readonly lastSeen: number;
    readonly arrival: number;
  }[];
}

import type { SideName } from '../input/side.js';
import type { Part } from './part.js';
import type { Run } from './run.js';
import type { State } from './state.js';

/** What a `WatermarkStrategy` really is. */
export interface Watermarking {
  readonly parts: readonly Part[];
  /** The name of an option that cannot work without the processing clock. */
  readonly needsProcessingTime?: string | undefined;
  /** An element stamped more than this ahead of the processing clock is dropped. */
  readonly maxAhead?: number | undefined;
  /** Takes what `observe` needs from the element, and may reject it, before it is placed. */
  readonly read?: ((element: unknown, caller: string) => unknown) | undefined;
  /** The watermark that the element allows, given what `read` took. One below the present watermark moves nothing. */
  readonly observe: (run: Run, timestamp: number, progress: unknown) => number;
  /** Only newer elements move it, and the user has not said that this is meant. */
  readonly lacksIdleAfter?: boolean;
  readonly idleness?: Idleness | undefined;
  /** For a strategy that keeps state: what a join needs in order to keep that state for each side. */
  readonly perSide?: PerSide;
  /** Only a join's: that side has completed or, given none, both have. Says whether both now have. */
  readonly endSide?: (run: Run, side?: SideName) => boolean;
}

export interface PerSide {
  /** The watermark that the element would allow if it were the only one. */
  readonly observe: Watermarking['observe'];
  readonly idleAfter: number | undefined;
  /** The partitions to expect, if what `read` takes is a partition. */
  readonly partitions: readonly unknown[] | undefined;
}

/** Moves the watermark while nothing arrives. */
export interface Idleness {
  /** The processing time of its next move. */
  readonly dueAt: (state: State) => number;
  /** How far the silence so far lets the watermark go, if timers need it to. */
  readonly reach: (state: State) => number;
  /** Makes the moves that are due, and runs the processing timers that lie between them. */
  readonly catchUp: (run: Run) => void;
  /** Counts every silence from now. */
  readonly restart: (run: Run) => void;
}

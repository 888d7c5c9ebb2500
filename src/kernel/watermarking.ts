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

import type { Run } from '../engine/run.js';
import type { State } from '../engine/state.js';
import { checkPart } from '../options/checks.js';

declare const accepts: unique symbol;

/** How elements move the watermark: `boundedOutOfOrderness`, `punctuated` or `manualWatermarks`. */
export interface WatermarkStrategy<T> {
  readonly [accepts]: (element: T) => void;
}

/** What a strategy really is. */
export interface Watermarking {
  readonly readsClock?: boolean;
  /** Takes what `observe` needs from the element, and may reject it, before it is placed. */
  readonly read?: ((element: unknown, caller: string) => unknown) | undefined;
  readonly isTooFarAhead?: ((state: State, timestamp: number) => boolean) | undefined;
  /** The watermark that the element allows. One below the present watermark moves nothing. */
  readonly observe: (run: Run, timestamp: number, mark: unknown) => number;
  readonly idleness?: Idleness | undefined;
}

/** Moves the watermark while nothing arrives. */
export interface Idleness {
  /** The processing time of its next move. */
  readonly dueAt: (state: State) => number;
  /** Makes the moves that are due, and runs the processing timers that lie between them. */
  readonly catchUp: (run: Run) => void;
}

export const asStrategy = <T>(watermarking: Watermarking): WatermarkStrategy<T> =>
  watermarking as unknown as WatermarkStrategy<T>;

export function watermarkingOf(caller: string, strategy: WatermarkStrategy<unknown>): Watermarking {
  checkPart(caller, 'watermark', strategy, 'observe', "boundedOutOfOrderness('2s')");
  return strategy as unknown as Watermarking;
}

/** A watermark says that nothing at or before it is to come, and an element exactly `bound` behind may still come. */
export const trailing = (bound: number): Watermarking => ({
  observe: (_run, timestamp) => timestamp - bound - 1,
});

/** Elements leave the watermark alone: only the `watermarks` option, or timer events, move it. */
export const manualWatermarks = <T = unknown>(): WatermarkStrategy<T> => asStrategy({ observe: () => -Infinity });

import type { Watermarking } from '../kernel/watermarking.js';
import { checkPart } from '../options/checks.js';

declare const accepts: unique symbol;

/** How elements move the watermark: `boundedOutOfOrderness`, `punctuated` or `manualWatermarks`. */
export interface WatermarkStrategy<T> {
  readonly [accepts]: (element: T) => void;
}

export const asStrategy = <T>(watermarking: Watermarking): WatermarkStrategy<T> =>
  watermarking as unknown as WatermarkStrategy<T>;

export function watermarkingOf(caller: string, strategy: WatermarkStrategy<unknown>): Watermarking {
  checkPart(caller, 'watermark', strategy, 'observe', "boundedOutOfOrderness('2s')");
  return strategy as unknown as Watermarking;
}

/** A watermark says that nothing at or before it is to come, and an element exactly `bound` behind may still come. */
export const trailing = (bound: number): Watermarking => ({
  parts: [],
  observe: (_run, timestamp) => timestamp - bound - 1,
});

/** Elements leave the watermark alone: only the `watermarks` option, or timer events, move it. */
export const manualWatermarks = <T = unknown>(): WatermarkStrategy<T> =>
  asStrategy({ parts: [], observe: () => -Infinity });

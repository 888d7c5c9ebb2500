import type { Timestamp } from '../input/timestamp.js';
import type { Duration } from '../options/duration.js';
import type { WatermarkStrategy } from '../watermarks/strategy.js';
import type { WindowAssigner } from '../engine/assigner.js';
import type { InspectEvent } from '../engine/inspection.js';
import type { Limits } from '../engine/limits.js';

/** Options of windows on either clock. */
export interface WindowOptions<T, K> {
  /** Which windows an element goes into, such as `tumbling('1m')`. */
  readonly window: WindowAssigner<NoInfer<T>>;
  /** Gives each key its own windows. It must return a primitive. Default: one set of windows, key `undefined`. */
  readonly key?: (element: T) => K;
  /** What an invalid timestamp, key or gap does: raise an error (the default), or get reported as dropped. */
  readonly onInvalid?: 'error' | 'drop';
  /**
   * `true` emits what is unfired when a window closes, instead of reporting it. `'always'` ends every window
   * that still holds elements with an `isFinal` pane. Default `false`.
   */
  readonly flushOnClose?: boolean | 'always';
  /** Receives every decision; see `logDecisions`. */
  readonly inspect?: (event: InspectEvent<NoInfer<T>, NoInfer<K>>) => void;
  /** Bounds on what is held and on the work of one step. */
  readonly limits?: Limits;
}

/** Options that only event-time windows have. */
export interface EventTimeOptions<T> {
  /** When the element happened. */
  readonly timestamp: (element: T) => Timestamp;
  /** How elements move the watermark. Default: `boundedOutOfOrderness(0)`. */
  readonly watermark?: WatermarkStrategy<NoInfer<T>>;
  /** How long after its end a window still takes elements. Default 0. */
  readonly allowedLateness?: Duration;
}

export const WINDOW_OPTIONS = ['window', 'key', 'onInvalid', 'flushOnClose', 'inspect', 'limits'];
export const EVENT_TIME_OPTIONS = ['timestamp', 'watermark', 'allowedLateness'];

import type { Timestamp } from '../input/timestamp.js';
import type { ClockEvent } from '../kernel/config.js';
import type { Limits } from '../kernel/limits.js';
import type { WindowAssigner } from '../logics/windows/assigner.js';
import type { WindowEvent } from '../logics/windows/inspection.js';
import type { Duration } from '../options/duration.js';
import type { WatermarkStrategy } from '../watermarks/strategy.js';

/** One decision of the machine, as the `inspect` option receives it. Each carries the watermark at that moment. */
export type InspectEvent<T, K> = ClockEvent | WindowEvent<T, K>;

/** Options that every machine has. */
export interface CommonOptions<T, K> {
  /** Treats each key apart. It must return a primitive. Default: one key, `undefined`. */
  readonly key?: (element: T) => K;
  /** What an invalid timestamp, key or gap does: raise an error (the default), or get reported as dropped. */
  readonly onInvalid?: 'error' | 'drop';
  /** Receives every decision; see `logDecisions`. */
  readonly inspect?: (event: InspectEvent<NoInfer<T>, NoInfer<K>>) => void;
  /** Bounds on what is held and on the work of one step. */
  readonly limits?: Limits;
}

/** Options of windows on either clock. */
export interface WindowOptions<T, K> extends CommonOptions<T, K> {
  /** Which windows an element goes into, such as `tumbling('1m')`. */
  readonly window: WindowAssigner<NoInfer<T>>;
  /**
   * `true` emits what is unfired when a window closes, instead of reporting it. `'always'` ends every window
   * that still holds elements with an `isFinal` pane. Default `false`.
   */
  readonly flushOnClose?: boolean | 'always';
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

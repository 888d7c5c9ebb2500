import type { OperatorFunction } from 'rxjs';
import {
  EVENT_TIME_OPTIONS,
  type EventTimeOptions,
  manualWatermarks,
  type Pane,
  WINDOW_OPTIONS,
  windowBlueprint,
} from '../src/machine/index.js';
import { checkOptions } from '../src/options/checks.js';
import { observe } from './driver/chain.js';
import {
  OPERATOR_OPTIONS,
  type OperatorOptions,
  OPERATORS_BY_OPTION,
  planOf,
  type WatermarkSignals,
} from './options.js';

/** The options of `windowByEventTime`. */
export interface WindowByEventTimeOptions<T, K> extends OperatorOptions<T, K>, EventTimeOptions<T>, WatermarkSignals {}

const CALLER = 'windowByEventTime';

/**
 * Groups elements into windows by their own timestamps, and emits a pane when the watermark passes a window's end.
 * Unlike `bufferTime`, it gives the same result however late or out of order they arrive, within the bound you set.
 *
 * When the source completes, every window closes first. At an error, what the windows held goes to `onDropped`.
 */
export function windowByEventTime<T, K = undefined>(
  options: WindowByEventTimeOptions<T, K>,
): OperatorFunction<T, Pane<K, readonly T[]>> {
  checkOptions(
    CALLER,
    options,
    [...WINDOW_OPTIONS, ...EVENT_TIME_OPTIONS, 'watermarks', 'holdWhile', ...OPERATOR_OPTIONS],
    OPERATORS_BY_OPTION,
  );
  const { watermark = options.watermarks && manualWatermarks() } = options;
  const plan = planOf(windowBlueprint<T, K>(CALLER, 'event', { ...options, watermark }), options);
  return (source) => observe({ ...plan, source });
}

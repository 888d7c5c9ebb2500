import { checkOptions, unusedArguments } from '../../../options/checks.js';
import { type Duration, toMillis } from '../../../options/duration.js';
import { alignDown, modulo } from '../../../time/time-window.js';
import type { WindowAssigner } from '../assigner.js';
import { tiled } from './tiles.js';

/** The options of `tumbling` and `sliding`. */
export interface OffsetOptions {
  /** Shifts the windows from the epoch; it may be negative. Default 0. */
  readonly offset?: Duration;
}

export function offsetWithin(caller: string, options: OffsetOptions, step: number): number {
  checkOptions(caller, options, ['offset']);
  return modulo(toMillis(caller, 'offset', options.offset ?? 0, -Infinity), step);
}

/** Windows of one size, back to back, counted from the epoch. */
export function tumbling<T = unknown>(size: Duration, options: OffsetOptions = {}): WindowAssigner<T> {
  const length = toMillis('tumbling', 'size', size);
  const offset = offsetWithin('tumbling', options, length);
  return tiled(
    `tumbling(${length}, offset ${offset})`,
    (timestamp) => {
      const start = alignDown(timestamp, length, offset);
      return { start, end: start + length };
    },
    unusedArguments('tumbling', arguments, 2),
  );
}

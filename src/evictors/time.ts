import { checkChoice, unusedArguments } from '../options/checks.js';
import { type Duration, toMillis } from '../options/duration.js';
import { checkEvictorOptions, type Evictor, evictorOf, type EvictorOptions } from './evictor.js';

/** The options of `timeEvictor`. */
export interface TimeEvictorOptions extends EvictorOptions {
  /** An element exactly `interval` behind the newest stays (the default), or goes, as in Flink's code. */
  readonly boundary?: 'keep' | 'evict';
}

/** Removes the elements whose timestamp is more than `interval` behind the newest in the window. */
export function timeEvictor<T = unknown>(interval: Duration, options: TimeEvictorOptions = {}): Evictor<T> {
  const length = toMillis('timeEvictor', 'interval', interval, 0);
  checkEvictorOptions('timeEvictor', options, 'boundary');
  const { boundary } = options;
  checkChoice('timeEvictor', 'boundary', boundary, ['keep', 'evict']);
  const keepsWithin = boundary === 'evict' ? length - 1 : length;
  const warnings = unusedArguments('timeEvictor', arguments, 2);
  return evictorOf<T>(options, { keepsWithin }, warnings, (elements) => {
    const cutoff = elements.reduce((newest, { timestamp }) => Math.max(newest, timestamp), -Infinity) - length;
    return elements.filter(({ timestamp }) => (boundary === 'evict' ? timestamp > cutoff : timestamp >= cutoff));
  });
}

import { checkCount } from '../../options/checks.js';
import { type Duration, toMillis } from '../../options/duration.js';
import { countTrigger } from '../count.js';
import { delayTrigger } from '../delay.js';
import type { Trigger } from '../trigger.js';
import { windowEndTrigger } from '../window-end.js';
import { anyOf } from './any-of.js';
import { purging } from './purging.js';

/** Emits and purges a batch: at `n` elements, `timeout` after its first element, or at the window's end. */
export function countOrTimeoutTrigger<T = unknown>(n: number, timeout: Duration): Trigger<T> {
  const name = 'countOrTimeoutTrigger';
  checkCount(name, 'n', n);
  const batchIsDue = anyOf<T>(countTrigger(n), delayTrigger(toMillis(name, 'timeout', timeout)), windowEndTrigger());
  return purging(name, batchIsDue, { needsProcessingTime: name });
}

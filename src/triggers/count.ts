import { checkCount, unusedArguments } from '../options/checks.js';
import { builtIn } from './define.js';
import type { Decision, Trigger, Update } from './trigger.js';

const FULL: Decision<number> = { state: 0, result: 'FIRE' };
const RESTART: Update<number> = { state: 0 };

/** Fires at every `n`th element. It replaces the default trigger, so it does not fire at the window's end. */
export function countTrigger<T = unknown>(n: number): Trigger<T> {
  checkCount('countTrigger', 'n', n);
  return builtIn<T, number>(
    { isAtRest: (count) => count === 0 },
    {
      name: 'countTrigger',
      initial: 0,
      onElement: (count) => (count + 1 < n ? { state: count + 1, result: 'CONTINUE' } : FULL),
      onMerge: (counts) => ({ state: counts.reduce((sum, count) => sum + count) }),
      onFire: () => RESTART,
    },
    unusedArguments('countTrigger', arguments, 1, 'remove it, or use countOrTimeoutTrigger for a count with a timeout'),
  );
}

import { checkFunction, checkThreshold, unusedArguments } from '../options/checks.js';
import { builtIn } from './define.js';
import type { Trigger } from './trigger.js';

/**
 * Fires when `delta(reference, element)` is above `threshold`. The first element is the reference, and each one that
 * fires takes its place. Sessions that merge keep the reference of the latest.
 */
export function deltaTrigger<T>(threshold: number, delta: (reference: T, element: T) => number): Trigger<T> {
  checkThreshold('deltaTrigger', threshold);
  checkFunction('deltaTrigger', 'delta', delta);
  return builtIn<T, { readonly reference: T } | null>(
    {},
    {
      name: 'deltaTrigger',
      initial: null,
      onElement(state, element) {
        if (!state) return { state: { reference: element } };
        return delta(state.reference, element) > threshold
          ? { state: { reference: element }, result: 'FIRE' }
          : 'CONTINUE';
      },
      onMerge: (states) => ({ state: states.reduce((kept, state) => state ?? kept) }),
    },
    unusedArguments('deltaTrigger', arguments, 2),
  );
}

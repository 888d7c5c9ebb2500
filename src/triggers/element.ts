import { checkFunction, unusedArguments } from '../options/checks.js';
import { NO_CHANGE } from './decision.js';
import { builtIn } from './define.js';
import type { Decision, Trigger } from './trigger.js';

function onMatch<T>(
  name: string,
  predicate: (element: T) => boolean,
  decision: Decision<null>,
  given: IArguments,
): Trigger<T> {
  checkFunction(name, 'predicate', predicate);
  return builtIn<T, null>(
    {},
    {
      name,
      initial: null,
      onElement: (_state, element) => (predicate(element) ? decision : 'CONTINUE'),
      onMerge: () => NO_CHANGE,
    },
    unusedArguments(name, given, 1),
  );
}

/** Fires on each element that matches. */
export function elementTrigger<T>(predicate: (element: T) => boolean): Trigger<T> {
  return onMatch('elementTrigger', predicate, 'FIRE', arguments);
}

/** Fires on an element that matches, and closes the window, so that the key's next element starts a new one. */
export function closeOn<T>(predicate: (element: T) => boolean): Trigger<T> {
  return onMatch('closeOn', predicate, { result: 'FIRE', close: true }, arguments);
}

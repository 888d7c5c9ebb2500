import type { Trigger } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { combinator } from './combinator.js';
import { checkChildren, familyName } from './family.js';
import type { Round } from './round.js';

function conclude<T>(round: Round<T, undefined>, results: readonly TriggerResult[]): TriggerResult {
  const result = results.reduce(sumResults);
  if (fires(result)) for (const [index, own] of results.entries()) if (!fires(own)) round.fired(index);
  return result;
}

/**
 * Fires when any of the triggers does, and purges when any does. Those that did not fire start over: a count
 * restarts and a timeout is cancelled, while the end of the window still comes.
 */
export function anyOf<T>(...triggers: readonly Trigger<NoInfer<T>>[]): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the children. */
export function anyOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T>;
export function anyOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T> {
  checkChildren('anyOf', triggers);
  return combinator(triggers, {
    name: familyName('anyOf', triggers),
    onElement: (round, element) => conclude(round, round.elementToAll(element)),
    onTimer: (round, domain, time) => conclude(round, round.timer(domain, time)),
  });
}

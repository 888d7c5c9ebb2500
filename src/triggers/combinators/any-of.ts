import { onEitherClock } from '../decision.js';
import { builtIn } from '../define.js';
import type { Decision, Trigger } from '../trigger.js';
import { fires, sumResults } from '../trigger-result.js';
import { checkChildren, type Children, familyName, familyOf, type Results } from './family.js';
import { relayedHooks, Round } from './round.js';

/**
 * Fires when any of the triggers does, and purges when any does. Those that did not fire start over: a count
 * restarts and a timeout is cancelled, while the end of the window still comes.
 */
export function anyOf<T>(...triggers: readonly Trigger<NoInfer<T>>[]): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the children. */
export function anyOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T>;
export function anyOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T> {
  checkChildren('anyOf', triggers);
  const family = familyOf(triggers);

  function conclude(round: Round<T>, results: Results): Decision<Children> {
    if (results === family.silence) return round.answer(round.children);
    const result = results.reduce(sumResults);
    if (fires(result)) {
      results.forEach((own, index) => {
        if (!fires(own)) round.fired(index);
      });
    }
    return round.answer(round.children, result);
  }

  return builtIn<T, Children>(
    { ...family.traits, isAtRest: family.isAtRest },
    {
      name: familyName('anyOf', triggers),
      ...relayedHooks(family),
      onElement(children, element, context) {
        const round = new Round(family, children, context);
        return conclude(round, round.elementToAll(element));
      },
      ...onEitherClock<Children>((children, domain, time, context) => {
        const round = new Round(family, children, context);
        return conclude(round, round.timer(domain, time));
      }),
    },
  );
}

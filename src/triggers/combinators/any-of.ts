import { onEitherClock } from '../decision.js';
import { builtIn } from '../define.js';
import type { Decision, Trigger } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { checkChildren, familyName, familyTraits, relayedHooks } from './family.js';
import { type Children, Round } from './round.js';

/**
 * Fires when any of the triggers does, and purges when any does. Those that did not fire start over: a count
 * restarts and a timeout is cancelled, while the end of the window still comes.
 */
export function anyOf<T>(...triggers: readonly Trigger<NoInfer<T>>[]): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the children. */
export function anyOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T>;
export function anyOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T> {
  checkChildren('anyOf', triggers);

  function conclude(round: Round<T>, results: readonly TriggerResult[]): Decision<Children> {
    const result = results.reduce(sumResults);
    if (fires(result)) {
      results.forEach((own, index) => {
        if (!fires(own)) round.fired(index);
      });
    }
    return round.answer(round.children, result);
  }

  return builtIn<T, Children>(familyTraits(triggers), {
    name: familyName('anyOf', triggers),
    ...relayedHooks(triggers),
    onElement(children, element, context) {
      const round = new Round(triggers, children, context);
      return conclude(
        round,
        triggers.map((_, index) => round.element(index, element)),
      );
    },
    ...onEitherClock<Children>((children, domain, time, context) => {
      const round = new Round(triggers, children, context);
      return conclude(round, round.timer(domain, time));
    }),
  });
}

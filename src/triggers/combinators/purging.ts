import { unusedArguments } from '../../options/checks.js';
import { warningsOf } from '../../options/traits.js';
import { type LongDecision, flushDecision, onEitherClock, readerFor, timerDecision } from '../decision.js';
import { builtIn, checkTrigger, traitsOf } from '../define.js';
import type { Decision, Trigger } from '../trigger.js';
import { familyName } from './family.js';

const withPurge = (answer: LongDecision): LongDecision =>
  Object.assign({}, answer, { result: 'FIRE_AND_PURGE' } as const);

/** Clears the window whenever `trigger` fires, and when it is flushed, so that no pane repeats an element. */
export function purgingTrigger<T>(trigger: Trigger<NoInfer<T>>): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the child. */
export function purgingTrigger<T>(trigger: Trigger<T>): Trigger<T>;
export function purgingTrigger<T>(trigger: Trigger<T>): Trigger<T> {
  checkTrigger('purgingTrigger', trigger);
  const read = readerFor(trigger);
  const traits = { ...traitsOf(trigger), isDefaultIn: undefined };

  function purgeOnFire(decision: Decision<unknown>): Decision<unknown> {
    if (decision === 'CONTINUE') return decision;
    const answer = read(decision);
    return answer.result === 'FIRE' ? withPurge(answer) : answer;
  }

  // It has no state or timers of its own, so the child's serve as they are.
  const unused = unusedArguments('purgingTrigger', arguments, 1, 'join the triggers with anyOf or allOf');
  return builtIn<T, unknown>(
    traits,
    {
      name: familyName('purgingTrigger', [trigger]),
      initial: trigger.initial,
      onElement: (state, element, context) => purgeOnFire(trigger.onElement(state, element, context)),
      ...onEitherClock((state, domain, time, context) =>
        purgeOnFire(timerDecision(trigger, state, domain, time, context)),
      ),
      onMerge: trigger.onMerge?.bind(trigger),
      onFire: trigger.onFire?.bind(trigger),
      onFlush: (state, context) => withPurge(read(flushDecision(trigger, state, context))),
      clear: trigger.clear?.bind(trigger),
    },
    [...unused, ...warningsOf(trigger)],
  );
}

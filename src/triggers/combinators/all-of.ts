import { onEitherClock } from '../decision.js';
import { builtIn, traitsOf } from '../define.js';
import type { Decision, Trigger } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { checkChildren, clearChildren, familyName, familyTraits, newChildren } from './family.js';
import { type Children, Round } from './round.js';

interface AllOfState {
  readonly children: Children;
  /** The sum of each child's answers since the last firing. */
  readonly asked: readonly TriggerResult[];
}

/**
 * Fires once each of the triggers has asked to since the last firing, in any order; then they all start over.
 * It purges if one of them asked for that.
 */
export function allOf<T>(...triggers: readonly Trigger<NoInfer<T>>[]): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the children. */
export function allOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T>;
export function allOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T> {
  checkChildren('allOf', triggers);
  const nobodyAsked = triggers.map((): TriggerResult => 'CONTINUE');
  const waitsForEnd = triggers.map((trigger) => traitsOf(trigger).waitsForEnd);
  const sumEach = (a: readonly TriggerResult[], b: readonly TriggerResult[]): TriggerResult[] =>
    a.map((result, index) => sumResults(result, b[index] as TriggerResult));

  function conclude(round: Round<T>, asked: readonly TriggerResult[]): Decision<AllOfState> {
    if (!asked.every(fires)) return round.answer({ children: round.children, asked });
    round.allFired();
    return round.answer({ children: round.children, asked: nobodyAsked }, asked.reduce(sumResults));
  }

  return builtIn<T, AllOfState>(familyTraits(triggers), {
    name: familyName('allOf', triggers),
    initial: { children: newChildren(triggers), asked: nobodyAsked },
    onElement({ children, asked }, element, context) {
      const round = new Round(triggers, children, context);
      return conclude(
        round,
        asked.map((result, index) => sumResults(result, round.element(index, element))),
      );
    },
    ...onEitherClock<AllOfState>(({ children, asked }, domain, time, context) => {
      const round = new Round(triggers, children, context);
      return conclude(round, sumEach(asked, round.timer(domain, time)));
    }),
    onMerge(states, context) {
      const round = new Round(triggers, [], context).merge(states.map((state) => state.children));
      // The merged session has a new end, so what was asked because of the old one no longer stands.
      const asked = states
        .map((state) => state.asked)
        .reduce(sumEach)
        .map((result, index) => (waitsForEnd[index] ? 'CONTINUE' : result));
      return round.answer({ children: round.children, asked });
    },
    onFire({ children }, context) {
      const round = new Round(triggers, children, context);
      round.allFired();
      return round.answer({ children: round.children, asked: nobodyAsked });
    },
    onFlush({ children }, context) {
      const round = new Round(triggers, children, context);
      const result = round.flush().reduce(sumResults);
      return round.answer({ children: round.children, asked: nobodyAsked }, result);
    },
    clear: ({ children }, context) => {
      clearChildren(triggers, children, context);
    },
  });
}

import { onEitherClock } from '../decision.js';
import { builtIn, traitsOf } from '../define.js';
import type { Decision, Trigger } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { checkChildren, type Children, familyName, familyOf, type Results } from './family.js';
import { Round } from './round.js';
import { isEmpty } from './timer-set.js';

interface AllOfState {
  readonly children: Children;
  /** The sum of each child's requests to fire since the last firing. */
  readonly asked: Results;
}

const sumEach = (a: Results, b: Results): Results =>
  a.map((result, index) => sumResults(result, b[index] as TriggerResult));

const firingOnly = (result: TriggerResult): TriggerResult => (fires(result) ? result : 'CONTINUE');

/**
 * Fires once each of the triggers has asked to since the last firing, in any order; then they all start over.
 * It then purges if one of them asked for `FIRE_AND_PURGE`. A plain `PURGE` takes effect at once.
 */
export function allOf<T>(...triggers: readonly Trigger<NoInfer<T>>[]): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the children. */
export function allOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T>;
export function allOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T> {
  checkChildren('allOf', triggers);
  const family = familyOf(triggers);
  const nobodyAsked = family.silence;
  const waitsForEnd = triggers.map((trigger) => traitsOf(trigger).waitsForEnd);

  function conclude(round: Round<T>, before: Results, results: Results): Decision<AllOfState> {
    const asked = results === family.silence ? before : sumEach(before, results.map(firingOnly));
    const purge = results !== family.silence && results.includes('PURGE') ? 'PURGE' : 'CONTINUE';
    if (!asked.every(fires)) return round.answer({ children: round.children, asked }, purge);
    round.allFired();
    return round.answer({ children: round.children, asked: nobodyAsked }, asked.reduce(sumResults, purge));
  }

  // A child that goes on firing in an empty window would have asked by the next element, as a new one has not.
  const isAtRest = ({ children, asked }: AllOfState): boolean =>
    asked.every((result) => result === 'CONTINUE') &&
    children.every((child) => isEmpty(child.timers)) &&
    family.isAtRest(children);

  return builtIn<T, AllOfState>(
    { ...family.traits, isAtRest },
    {
      name: familyName('allOf', triggers),
      initial: { children: family.initial, asked: nobodyAsked },
      onElement({ children, asked }, element, context) {
        const round = new Round(family, children, context);
        return conclude(round, asked, round.elementToAll(element));
      },
      ...onEitherClock<AllOfState>(({ children, asked }, domain, time, context) => {
        const round = new Round(family, children, context);
        return conclude(round, asked, round.timer(domain, time));
      }),
      onMerge(states, context) {
        const round = Round.merging(
          family,
          states.map((state) => state.children),
          context,
        );
        // The merged session has a new end, so what was asked because of the old one no longer stands.
        const asked = states
          .map((state) => state.asked)
          .reduce(sumEach)
          .map((result, index) => (waitsForEnd[index] ? 'CONTINUE' : result));
        return round.answer({ children: round.children, asked });
      },
      onFire({ children }, context) {
        const round = new Round(family, children, context);
        round.allFired();
        return round.answer({ children: round.children, asked: nobodyAsked });
      },
      onFlush({ children }, context) {
        const round = new Round(family, children, context);
        const result = round.flush().reduce(sumResults);
        return round.answer({ children: round.children, asked: nobodyAsked }, result);
      },
      clear: ({ children }, context) => family.clear(children, context),
    },
  );
}

import { traitsOf } from '../define.js';
import type { Trigger } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { combinator, type Shape } from './combinator.js';
import { checkChildren, type Children, familyName, hasTimer, type Results } from './family.js';
import type { Round } from './round.js';

interface AllOfState {
  readonly children: Children;
  /** The sum of each child's requests to fire since the last firing. */
  readonly asked: Results;
}

const addRequests = (asked: Results, results: Results): Results =>
  results.some(fires)
    ? asked.map((before, index) => {
        const result = results[index] as TriggerResult;
        return fires(result) ? sumResults(before, result) : before;
      })
    : asked;

/**
 * Fires once each of the triggers has asked to since the last firing, in any order; then they all start over.
 * It then purges if one of them asked for `FIRE_AND_PURGE`. A plain `PURGE` takes effect at once.
 */
export function allOf<T>(...triggers: readonly Trigger<NoInfer<T>>[]): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the children. */
export function allOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T>;
export function allOf<T>(...triggers: readonly Trigger<T>[]): Trigger<T> {
  checkChildren('allOf', triggers);
  const nobodyAsked: Results = triggers.map(() => 'CONTINUE');
  const waitsForEnd = triggers.map((trigger) => traitsOf(trigger).waitsForEnd);
  const shape: Shape<AllOfState, Results> = {
    blank: nobodyAsked,
    stateOf: (children, asked) => ({ children, asked }),
    childrenOf: (state) => state.children,
    memoOf: (state) => state.asked,
  };

  function conclude(round: Round<T, Results>, results: Results): TriggerResult {
    const asked = (round.memo = addRequests(round.memo, results));
    const purge = results.includes('PURGE') ? 'PURGE' : 'CONTINUE';
    if (!asked.every(fires)) return purge;
    round.allFired();
    round.memo = nobodyAsked;
    return asked.reduce(sumResults, purge);
  }

  return combinator(triggers, shape, {
    name: familyName('allOf', triggers),
    onElement: (round, element) => conclude(round, round.elementToAll(element)),
    onTimer: (round, domain, time) => conclude(round, round.timer(domain, time)),
    onMerge(round, memos) {
      // The merged session has a new end, so what was asked because of the old one no longer stands.
      round.memo = memos.reduce(addRequests).map((result, index) => (waitsForEnd[index] ? 'CONTINUE' : result));
    },
    // A child that goes on firing in an empty window would have asked by the next element, as a new one has not.
    mayRest: (children) => !children.some(hasTimer),
  });
}

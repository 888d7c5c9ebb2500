import { traitsOf } from '../define.js';
import type { Trigger } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { combinator } from './combinator.js';
import { checkChildren, familyName, hasTimer } from './family.js';
import type { Round } from './round.js';

/** One for each child. The memo is the sum of each child's requests to fire since the last firing. */
type Results = readonly TriggerResult[];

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
  const asksAtEnd = triggers.map((trigger) => traitsOf(trigger).asksAtEnd);

  function conclude(round: Round<T, Results>, results: Results): TriggerResult {
    const asked = (round.memo = addRequests(round.memo, results));
    const purge = results.includes('PURGE') ? 'PURGE' : 'CONTINUE';
    if (!asked.every(fires)) return purge;
    round.allFired();
    round.memo = nobodyAsked;
    return asked.reduce(sumResults, purge);
  }

  return combinator(triggers, {
    name: familyName('allOf', triggers),
    memo: { name: 'asked', blank: nobodyAsked },
    onElement: (round, element) => conclude(round, round.elementToAll(element)),
    onTimer: (round, domain, time) => conclude(round, round.timer(domain, time)),
    onMerge(round, memos) {
      // `eventTimeTrigger` asked when [0, 10) ended. Once that has grown into [0, 15), it has not ended, and must ask again.
      round.memo = memos.reduce(addRequests).map((result, index) => (asksAtEnd[index] ? 'CONTINUE' : result));
    },
    // Under ticks and a count of 1, an empty window that has ticked fires at its next element, while a new one would
    // wait for a tick. So a window with a timer cannot be forgotten.
    mayRest: (children) => !children.some(hasTimer),
  });
}

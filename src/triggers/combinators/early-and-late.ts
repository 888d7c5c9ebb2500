import { checkOptions, unusedArguments } from '../../options/checks.js';
import { hasEnded, isClosing } from '../decision.js';
import { checkTrigger } from '../define.js';
import { elementTrigger } from '../element.js';
import type { Trigger, TriggerContext } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { neverTrigger, windowEndTrigger } from '../window-end.js';
import { combinator } from './combinator.js';
import { familyName } from './family.js';

/** The options of `earlyAndLate`. */
export interface EarlyAndLateOptions<T> {
  /** Gives results before the window's end. Default: none. */
  readonly early?: Trigger<T>;
  /** Gives results after it. Default: one for each late element. */
  readonly late?: Trigger<T>;
}

const EARLY = 0;
const LATE = 1;
const END = 2;

const activeChild = (context: TriggerContext): number => (hasEnded(context) ? LATE : EARLY);

/**
 * Fires as `early` says before the window's end, once at the end, and as `late` says after it. Late elements that
 * are still unfired when the window closes are fired then.
 */
export function earlyAndLate<T>(options?: EarlyAndLateOptions<NoInfer<T>>): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the children. */
export function earlyAndLate<T>(options: EarlyAndLateOptions<T>): Trigger<T>;
export function earlyAndLate<T>(options: EarlyAndLateOptions<T> = {}): Trigger<T> {
  checkOptions('earlyAndLate', options, ['early', 'late']);
  const { early = neverTrigger(), late = elementTrigger(() => true) } = options;
  checkTrigger('earlyAndLate', early, 'early');
  checkTrigger('earlyAndLate', late, 'late');

  return combinator<T, boolean>([early, late, windowEndTrigger()], {
    name: familyName('earlyAndLate', [early, late]),
    warnings: unusedArguments('earlyAndLate', arguments, 1, 'pass one object, { early, late }'),
    memo: { name: 'hasUnfiredLate', blank: false },
    // While END waits the window has not ended, so LATE is not asked.
    solo: { active: EARLY, waiting: [END] },
    onElement(round, element) {
      const active = activeChild(round.context);
      const result = round.element(active, element);
      round.element(END, element);
      round.memo = active === LATE && !fires(result);
      return result;
    },
    onTimer(round, domain, time) {
      const hasUnfiredLate = round.memo;
      const [fromEarly, fromLate, fromEnd] = round.timer(domain, time) as [TriggerResult, TriggerResult, TriggerResult];
      let result = sumResults(fromEarly, fromLate);
      if (fires(fromEnd)) {
        result = fromEnd;
        round.reset(EARLY);
      } else if (isClosing(domain, time, round.context)) {
        result = hasUnfiredLate ? sumResults('FIRE', fromLate) : 'CONTINUE';
      }
      round.memo = hasUnfiredLate && !fires(result);
      return result;
    },
    // The element that caused the merge comes next, and says whether a late one is unfired.
    onMerge: (round) => round.reset(hasEnded(round.context) ? EARLY : LATE),
    onFlush: (results, context) => results[activeChild(context)] as TriggerResult,
  });
}

import { checkOptions } from '../../options/checks.js';
import { hasEnded, isClosing, onEitherClock } from '../decision.js';
import { builtIn, checkTrigger } from '../define.js';
import { elementTrigger } from '../element.js';
import type { Trigger, TriggerContext } from '../trigger.js';
import { fires, sumResults, type TriggerResult } from '../trigger-result.js';
import { neverTrigger, windowEndTrigger } from '../window-end.js';
import { type Children, familyName, familyOf } from './family.js';
import { Round } from './round.js';

/** The options of `earlyAndLate`. */
export interface EarlyAndLateOptions<T> {
  /** Gives results before the window's end. Default: none. */
  readonly early?: Trigger<T>;
  /** Gives results after it. Default: one for each late element. */
  readonly late?: Trigger<T>;
}

interface EarlyAndLateState {
  readonly children: Children;
  readonly hasUnfiredLate: boolean;
}

const EARLY = 0;
const LATE = 1;
const END = 2;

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
  const family = familyOf([early, late, windowEndTrigger()]);
  const isAtRest = (state: EarlyAndLateState): boolean => !state.hasUnfiredLate && family.isAtRest(state.children);
  const activeChild = (context: TriggerContext): number => (hasEnded(context) ? LATE : EARLY);

  return builtIn<T, EarlyAndLateState>(
    { ...family.traits, isAtRest },
    {
      name: familyName('earlyAndLate', [early, late]),
      initial: { children: family.initial, hasUnfiredLate: false },
      onElement({ children }, element, context) {
        const round = new Round(family, children, context);
        const active = activeChild(context);
        const result = round.element(active, element);
        round.element(END, element);
        return round.answer({ children: round.children, hasUnfiredLate: active === LATE && !fires(result) }, result);
      },
      ...onEitherClock<EarlyAndLateState>((state, domain, time, context) => {
        const round = new Round(family, state.children, context);
        const [fromEarly, fromLate, fromEnd] = round.timer(domain, time) as [
          TriggerResult,
          TriggerResult,
          TriggerResult,
        ];
        let result = sumResults(fromEarly, fromLate);
        if (fires(fromEnd)) result = fromEnd;
        else if (isClosing(domain, time, context))
          result = state.hasUnfiredLate ? sumResults('FIRE', fromLate) : 'CONTINUE';
        if (fires(fromEnd)) round.reset(EARLY);
        return round.answer(
          { children: round.children, hasUnfiredLate: state.hasUnfiredLate && !fires(result) },
          result,
        );
      }),
      onMerge(states, context) {
        const round = Round.merging(
          family,
          states.map((state) => state.children),
          context,
        );
        round.reset(hasEnded(context) ? EARLY : LATE);
        // The element that caused the merge comes next, and says whether a late one is unfired.
        return round.answer({ children: round.children, hasUnfiredLate: false });
      },
      onFire({ children }, context) {
        const round = new Round(family, children, context);
        round.allFired();
        return round.answer({ children: round.children, hasUnfiredLate: false });
      },
      onFlush({ children }, context) {
        const round = new Round(family, children, context);
        const result = round.flush()[activeChild(context)];
        return round.answer({ children: round.children, hasUnfiredLate: false }, result);
      },
      clear: ({ children }, context) => family.clear(children, context),
    },
  );
}

import { checkFlag, checkOptions, unusedArguments } from '../../options/checks.js';
import { type Duration, toMillis } from '../../options/duration.js';
import { builtIn, checkTrigger } from '../define.js';
import { type DueTime, mergeTimers, moveTimer } from '../due-time.js';
import type { Trigger } from '../trigger.js';
import { fires, sumResults } from '../trigger-result.js';
import { combinator } from './combinator.js';
import { familyName } from './family.js';
import type { Round } from './round.js';

/** The options of `processingTimeoutTrigger`. */
export interface ProcessingTimeoutOptions {
  /** Each element starts the timeout again. Default `false`. */
  readonly resetOnElement?: boolean;
  /** A timer that fires resets the inner trigger and forgets the timeout. Default `true`. */
  readonly clearOnTimeout?: boolean;
}

const CALLER = 'processingTimeoutTrigger';
const INNER = 0;
const TIMEOUT = 1;

/** Holds the timer, and remembers it even after it has run, as Flink's does. */
const timeoutTimer = (wait: number, restarts: boolean): Trigger<unknown> =>
  builtIn<unknown, DueTime>(
    {
      needsProcessingTime: CALLER,
      waitsFor: restarts ? 'quiet' : 'timer',
      isAtRest: (due) => due === null || restarts,
    },
    {
      initial: null,
      onElement: (due, _element, { processingTime }) =>
        due === null || restarts ? moveTimer('processing', due, processingTime + wait) : 'CONTINUE',
      onMerge(dues, { processingTime }) {
        const pending = dues.filter((due) => due !== null && due > processingTime);
        return pending.length
          ? mergeTimers('processing', pending, restarts ? Math.max : Math.min)
          : { state: dues.reduce((kept, due) => kept ?? due) };
      },
      onFire: (due) => moveTimer('processing', due, null),
    },
  );

/**
 * Flink's timeout wrapper: fires when `trigger` does, `timeout` after an element on the processing clock, and at
 * any other timer, closing included. For batches, `countOrTimeoutTrigger` is simpler.
 */
export function processingTimeoutTrigger<T>(
  trigger: Trigger<NoInfer<T>>,
  timeout: Duration,
  options?: ProcessingTimeoutOptions,
): Trigger<T>;
/** The same, for a trigger kept in a constant, which takes its element type from the child. */
export function processingTimeoutTrigger<T>(
  trigger: Trigger<T>,
  timeout: Duration,
  options?: ProcessingTimeoutOptions,
): Trigger<T>;
export function processingTimeoutTrigger<T>(
  trigger: Trigger<T>,
  timeout: Duration,
  options: ProcessingTimeoutOptions = {},
): Trigger<T> {
  checkTrigger(CALLER, trigger);
  checkOptions(CALLER, options, ['resetOnElement', 'clearOnTimeout']);
  const { resetOnElement = false, clearOnTimeout = true } = options;
  checkFlag(CALLER, 'resetOnElement', resetOnElement);
  checkFlag(CALLER, 'clearOnTimeout', clearOnTimeout);
  const timer = timeoutTimer(toMillis(CALLER, 'timeout', timeout), resetOnElement);

  function resetBoth(round: Round<T, undefined>): void {
    round.reset(INNER);
    round.reset(TIMEOUT);
  }

  return combinator([trigger, timer], {
    name: familyName(CALLER, [trigger]),
    warnings: unusedArguments(CALLER, arguments, 3),
    solo: { active: INNER, waiting: [TIMEOUT] },
    onElement(round, element) {
      const result = round.element(INNER, element);
      if (fires(result)) resetBoth(round);
      else round.element(TIMEOUT, element);
      return result;
    },
    onTimer(round, domain, time) {
      const result = round.timer(domain, time).reduce(sumResults, 'FIRE');
      if (clearOnTimeout) resetBoth(round);
      return result;
    },
  });
}

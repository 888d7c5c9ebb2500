import { checkChoice, checkOptions, unusedArguments } from '../options/checks.js';
import { type Duration, toMillis } from '../options/duration.js';
import { onEitherClock } from './decision.js';
import { builtIn } from './define.js';
import { type DueTime, mergeTimers, moveTimer } from './due-time.js';
import type { Trigger } from './trigger.js';

/** The options of `delayTrigger`. */
export interface DelayOptions {
  /** Count from the first unfired element (the default), or from the latest, which waits for a quiet gap. */
  readonly after?: 'first' | 'last';
}

/** Fires `delay` after an unfired element, on the processing clock, or at closing if it is still waiting then. */
export function delayTrigger<T = unknown>(delay: Duration, options: DelayOptions = {}): Trigger<T> {
  const wait = toMillis('delayTrigger', 'delay', delay);
  checkOptions('delayTrigger', options, ['after']);
  checkChoice('delayTrigger', 'after', options.after, ['first', 'last']);
  const restarts = options.after === 'last';
  return builtIn<T, DueTime>(
    {
      needsProcessingTime: 'delayTrigger',
      waitsFor: restarts ? 'quiet' : 'timer',
      isAtRest: (due) => due === null,
    },
    {
      name: 'delayTrigger',
      initial: null,
      onElement: (due, _element, { processingTime }) =>
        due === null || restarts ? moveTimer('processing', due, processingTime + wait) : 'CONTINUE',
      ...onEitherClock<DueTime>((due) =>
        due === null ? 'CONTINUE' : { result: 'FIRE', ...moveTimer('processing', due, null) },
      ),
      onMerge: (dues) => mergeTimers('processing', dues, restarts ? Math.max : Math.min),
      onFire: (due) => moveTimer('processing', due, null),
    },
    unusedArguments('delayTrigger', arguments, 2),
  );
}

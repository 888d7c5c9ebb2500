import { unusedArguments } from '../options/checks.js';
import { endTimer, hasEnded, NO_CHANGE, onEitherClock } from './decision.js';
import { builtIn } from './define.js';
import { registerProcessingTimeTimer } from './timers.js';
import type { Decision, Trigger, TriggerContext, Update } from './trigger.js';

const awaitEnd = (context: TriggerContext): Decision<null> => ({ timers: endTimer(context) });

const fireAtEnd = (time: number, context: TriggerContext): Decision<null> =>
  time === context.endsAt ? 'FIRE' : 'CONTINUE';

// A merge needs nothing of these triggers: the element that caused it comes next, and sets the new timer.
const noChange = (): Update<null> => NO_CHANGE;

/**
 * Fires when the watermark reaches the window's end, and again for each late element. The default in event time.
 * On the global window it fires when input ends.
 */
export function eventTimeTrigger<T = unknown>(): Trigger<T> {
  return builtIn<T, null>(
    {
      needsEventTime: 'eventTimeTrigger',
      asksAtEnd: true,
      waitsFor: 'end',
      isDefaultIn: 'event',
    },
    {
      name: 'eventTimeTrigger',
      initial: null,
      onElement: (_state, _element, context) => (hasEnded(context) ? 'FIRE' : awaitEnd(context)),
      onEventTime: (_state, time, context) => fireAtEnd(time, context),
      onMerge: noChange,
    },
    unusedArguments('eventTimeTrigger', arguments, 0),
  );
}

/** Fires when the processing clock reaches the window's end. The default in processing time. */
export function processingTimeTrigger<T = unknown>(): Trigger<T> {
  return builtIn<T, null>(
    {
      needsProcessingTime: 'processingTimeTrigger',
      asksAtEnd: true,
      waitsFor: 'timer',
      isDefaultIn: 'processing',
    },
    {
      name: 'processingTimeTrigger',
      initial: null,
      onElement: (_state, _element, { timeDomain, window }) =>
        timeDomain === 'event' ? { timers: [registerProcessingTimeTimer(window.end)] } : 'CONTINUE',
      onProcessingTime: () => 'FIRE',
      onMerge: noChange,
    },
    unusedArguments('processingTimeTrigger', arguments, 0),
  );
}

/** Never fires. The default for the global window. */
export function neverTrigger<T = unknown>(): Trigger<T> {
  return builtIn<T, null>(
    {},
    { name: 'neverTrigger', initial: null, onElement: () => 'CONTINUE', onMerge: noChange },
    unusedArguments('neverTrigger', arguments, 0),
  );
}

/** Fires once, at the end on the window's own clock, and not for late elements. */
export const windowEndTrigger = <T>(): Trigger<T> =>
  builtIn<T, null>(
    { waitsFor: 'end' },
    {
      name: 'windowEnd',
      initial: null,
      onElement: (_state, _element, context) => (hasEnded(context) ? 'CONTINUE' : awaitEnd(context)),
      ...onEitherClock<null>((_state, _domain, time, context) => fireAtEnd(time, context)),
      onMerge: noChange,
    },
  );

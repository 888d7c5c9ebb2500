import { type Duration, toMillis } from '../options/duration.js';
import { alignDown } from '../time/time-window.js';
import { endTimer, hasEnded, isClosing, onEitherClock } from './decision.js';
import { builtIn } from './define.js';
import { type DueTime, mergeTimers, moveTimer } from './due-time.js';
import type { Trigger, TriggerContext, Update } from './trigger.js';

/** As `eventTimeTrigger`, and also whenever the watermark passes a multiple of `every` before the window's end. */
export function continuousEventTimeTrigger<T = unknown>(every: Duration): Trigger<T> {
  const name = 'continuousEventTimeTrigger';
  const period = toMillis(name, 'every', every);
  const tickAfter = (time: number, { endsAt }: TriggerContext): Required<Update<DueTime>> =>
    moveTimer('event', null, Math.min(time + period, endsAt));
  return builtIn<T, DueTime>(
    { readsClock: false, needsEventTime: name },
    {
      name,
      initial: null,
      onElement(tick, _element, context) {
        if (hasEnded(context)) return 'FIRE';
        if (tick !== null) return { timers: endTimer(context) };
        const { state, timers } = tickAfter(alignDown(context.timestamp, period, 0), context);
        return { state, timers: [...timers, ...endTimer(context)] };
      },
      onEventTime(tick, time, context) {
        if (time === context.endsAt) return 'FIRE';
        return time === tick ? { result: 'FIRE', ...tickAfter(time, context) } : 'CONTINUE';
      },
      onMerge: (ticks) => mergeTimers('event', ticks, Math.min),
    },
  );
}

/** Fires at each multiple of `every` on the processing clock, and at closing. After a stall it fires once. */
export function continuousProcessingTimeTrigger<T = unknown>(every: Duration): Trigger<T> {
  const name = 'continuousProcessingTimeTrigger';
  const period = toMillis(name, 'every', every);
  const nextTick = (phase: number, { processingTime, timeDomain, endsAt }: TriggerContext): Update<DueTime> => {
    const time = alignDown(processingTime, period, phase) + period;
    return moveTimer('processing', null, timeDomain === 'processing' ? Math.min(time, endsAt) : time);
  };
  return builtIn<T, DueTime>(
    { readsClock: true },
    {
      name,
      initial: null,
      onElement: (tick, _element, context) => (tick === null ? nextTick(0, context) : 'CONTINUE'),
      ...onEitherClock<DueTime>((_tick, domain, time, context) =>
        isClosing(domain, time, context) ? 'FIRE' : { result: 'FIRE', ...nextTick(time, context) },
      ),
      onMerge: (ticks) => mergeTimers('processing', ticks, Math.min),
    },
  );
}

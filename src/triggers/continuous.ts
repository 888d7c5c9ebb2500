import { unusedArguments } from '../options/checks.js';
import { type Duration, toMillis } from '../options/duration.js';
import { isObject } from '../options/show.js';
import { alignDown } from '../time/time-window.js';
import { endTimer, hasEnded, isClosing, onEitherClock } from './decision.js';
import { builtIn } from './define.js';
import { type DueTime, mergeTimers, moveTimer } from './due-time.js';
import type { Trigger, TriggerContext, Update } from './trigger.js';

/** The next tick. A merge takes away the timer for the window's end, and says so to the element that follows it. */
type Ticking = DueTime | { readonly afterMerge: number };

const tickOf = (state: Ticking): DueTime => (isObject(state) ? state.afterMerge : state);

/** The default of that limit, for when a trigger of the user's stands between this one and the machine. */
const USUAL_TIMERS_PER_STEP = 1e6;

/**
 * As `eventTimeTrigger`, and also whenever the watermark passes a multiple of `every` before the window's end.
 * If it passes more than `limits.timersPerStep` of them at once, they fire as one.
 */
export function continuousEventTimeTrigger<T = unknown>(every: Duration): Trigger<T> {
  const name = 'continuousEventTimeTrigger';
  const period = toMillis(name, 'every', every);
  const tickAfter = (time: number, { endsAt }: TriggerContext): Required<Update<DueTime>> =>
    moveTimer('event', null, Math.min(time + period, endsAt));

  /** The last tick for which the one at `time` fires: itself, unless there are too many to catch up with. */
  function lastCovered(time: number, context: TriggerContext): number {
    const { endsAt, timersPerStep = USUAL_TIMERS_PER_STEP } = context;
    const present = context.presentEventTime ?? context.watermark;
    if (time + timersPerStep * period > Math.min(present, endsAt - 1)) return time;
    return present < endsAt ? alignDown(present, period, time) : endsAt;
  }

  // It is never at rest: a new window's first tick follows its element, and a running one's follows the watermark.
  return builtIn<T, Ticking>(
    { needsEventTime: name },
    {
      name,
      initial: null,
      onElement(state, _element, context) {
        if (hasEnded(context)) return 'FIRE';
        if (typeof state === 'number') return 'CONTINUE';
        if (state) return { state: state.afterMerge, timers: endTimer(context) };
        const first = tickAfter(alignDown(context.timestamp, period, 0), context);
        return { state: first.state, timers: [...first.timers, ...endTimer(context)] };
      },
      onEventTime(state, time, context) {
        if (time === context.endsAt) return 'FIRE';
        if (time !== tickOf(state)) return 'CONTINUE';
        const next = tickAfter(lastCovered(time, context), context);
        return { state: next.state, result: 'FIRE', timers: next.timers };
      },
      onMerge(states) {
        const { state, timers } = mergeTimers('event', states.map(tickOf), Math.min);
        return { state: state === null ? null : { afterMerge: state }, timers };
      },
    },
    unusedArguments(name, arguments, 1),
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
    // Its ticks fall at the same times whenever it starts, so an empty window has no need to go on ticking.
    { needsProcessingTime: name, waitsFor: 'timer', isAtRest: () => true },
    {
      name,
      initial: null,
      onElement: (tick, _element, context) => (tick === null ? nextTick(0, context) : 'CONTINUE'),
      ...onEitherClock<DueTime>((_tick, domain, time, context) =>
        isClosing(domain, time, context) ? 'FIRE' : { result: 'FIRE', ...nextTick(time, context) },
      ),
      onMerge: (ticks) => mergeTimers('processing', ticks, Math.min),
    },
    unusedArguments(name, arguments, 1),
  );
}

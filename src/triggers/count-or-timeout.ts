import { checkCount, unusedArguments } from '../options/checks.js';
import { type Duration, toMillis } from '../options/duration.js';
import { type LongDecision, endTimer, hasEnded, onEitherClock } from './decision.js';
import { builtIn } from './define.js';
import { type DueTime, mergeTimers, moveTimer } from './due-time.js';
import type { TimerCommand } from './timers.js';
import type { Trigger, TriggerContext } from './trigger.js';

interface Batch {
  readonly count: number;
  /** When its timeout comes. Null while it is empty. */
  readonly due: DueTime;
}

/** Snapshots up to version 2 hold the state of `anyOf(countTrigger(n), delayTrigger(timeout), …)`. */
type Children = readonly [{ readonly state: number }, { readonly state: DueTime }];
type State = Batch | Children | { readonly solo: number; readonly rest: Children };

function batchOf(state: State): Batch {
  if ('count' in state) return state;
  return 'solo' in state
    ? { count: state.solo, due: state.rest[1].state }
    : { count: state[0].state, due: state[1].state };
}

const EMPTY: Batch = { count: 0, due: null };

const awaitEnd = (context: TriggerContext): TimerCommand[] => (hasEnded(context) ? [] : endTimer(context));
const cancelTimeout = (state: State): readonly TimerCommand[] =>
  moveTimer('processing', batchOf(state).due, null).timers;
const emit = (state: State): LongDecision<State> => ({
  state: EMPTY,
  result: 'FIRE_AND_PURGE',
  timers: cancelTimeout(state),
});

/** Emits and purges a batch: at `n` elements, `timeout` after its first element, or at the window's end. */
export function countOrTimeoutTrigger<T = unknown>(n: number, timeout: Duration): Trigger<T> {
  const name = 'countOrTimeoutTrigger';
  checkCount(name, 'n', n);
  const wait = toMillis(name, 'timeout', timeout);
  return builtIn<T, State>(
    { needsProcessingTime: name, formatVersion: 3 },
    {
      name,
      initial: EMPTY,
      onElement(state, _element, context) {
        const { count, due } = batchOf(state);
        if (due !== null) return count + 1 < n ? { state: { count: count + 1, due } } : emit(state);
        if (n === 1) return { result: 'FIRE_AND_PURGE', timers: awaitEnd(context) };
        const timeout = moveTimer('processing', null, context.processingTime + wait);
        return { state: { count: 1, due: timeout.state }, timers: [...timeout.timers, ...awaitEnd(context)] };
      },
      ...onEitherClock<State>((state, _domain, time, { endsAt }) =>
        batchOf(state).count > 0 || time === endsAt ? emit(state) : 'CONTINUE',
      ),
      onMerge(states, context) {
        const batches = states.map(batchOf);
        const dues = batches.map(({ due }) => due);
        const timeout = mergeTimers('processing', dues, Math.min);
        const count = batches.reduce((sum, batch) => sum + batch.count, 0);
        return { state: { count, due: timeout.state }, timers: [...timeout.timers, ...awaitEnd(context)] };
      },
      onFire: (state) => ({ state: EMPTY, timers: cancelTimeout(state) }),
      onFlush: emit,
    },
    unusedArguments(name, arguments, 2),
  );
}

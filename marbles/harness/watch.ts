import type { Decision, Evictor, TimeDomain, Trigger, TriggerContext } from '../../operators/index.js';
import { isObject, printValue } from '../report/values.js';
import type { Ledger } from './ledger.js';

/**
 * Throws if `call` changes `given`. Comparing it before and after also covers a `Set`, `Map` or `Date`, which
 * freezing does not, and leaves the caller's objects as they were.
 */
function withoutChanging<R>(given: unknown, culprit: string, cure: string, call: () => R): R {
  const before = printValue(given);
  const result = call();
  const after = printValue(given);
  if (after !== before) throw new Error(`${culprit} in place, from ${before} to ${after}; ${cure}.`);
  return result;
}

/** The same trigger, which also tells the ledger of its state and of the timers that have run. */
export function watchTrigger(trigger: Trigger<unknown>, ledger: Ledger): Trigger<unknown> {
  const pure = <R>(hook: string, given: unknown, call: () => R): R =>
    withoutChanging(given, `${hook} changed its state`, 'return a new one as { state }', call);

  function record<R extends Decision<unknown> | undefined>(context: TriggerContext, state: unknown, answer: R): R {
    ledger.setState(context, isObject(answer) && 'state' in answer ? answer.state : state);
    return answer;
  }

  const watchHook = <Rest extends [...unknown[], TriggerContext], R extends Decision<unknown>>(
    name: string,
    hook: (state: unknown, ...rest: Rest) => R,
  ): typeof hook =>
    function watched(state, ...rest) {
      const answer = pure(name, state, () => hook.call(trigger, state, ...rest));
      return record(rest.at(-1) as TriggerContext, state, answer);
    };

  // Present even if the trigger has no such hook, since its timers run all the same.
  const watchTimer = (domain: TimeDomain, name: 'onEventTime' | 'onProcessingTime'): Trigger<unknown>[typeof name] => {
    const hook = watchHook(name, trigger[name] ?? (() => 'CONTINUE' as const));
    return (state, time, context) => {
      ledger.removeTimer(context, { domain, time });
      return hook(state, time, context);
    };
  };

  const { name, initial, onElement, onMerge, onFire, onFlush, clear } = trigger;
  return {
    name,
    initial,
    onElement: watchHook('onElement', onElement),
    onEventTime: watchTimer('event', 'onEventTime'),
    onProcessingTime: watchTimer('processing', 'onProcessingTime'),
    onMerge:
      onMerge &&
      ((states, context) => {
        const update = pure('onMerge', states, () => onMerge.call(trigger, states, context));
        return record(context, states[0], update);
      }),
    onFire: onFire && watchHook('onFire', onFire),
    onFlush: onFlush && watchHook('onFlush', onFlush),
    clear: clear && ((state, context) => pure('clear', state, () => clear.call(trigger, state, context))),
  };
}

/** The same evictor, which throws if it changes the elements that it is given. */
export function watchEvictor(evictor: Evictor<unknown>): Evictor<unknown> {
  function watchStage(name: 'evictBefore' | 'evictAfter'): Evictor<unknown>[typeof name] {
    const stage = evictor[name];
    if (!stage) return undefined;
    return (elements, context) =>
      withoutChanging(elements, `${name} changed its elements`, 'return a new array of those to keep', () =>
        stage.call(evictor, elements, context),
      );
  }
  return { evictBefore: watchStage('evictBefore'), evictAfter: watchStage('evictAfter') };
}

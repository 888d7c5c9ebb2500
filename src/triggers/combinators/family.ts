import { refuse } from '../../options/checks.js';
import { checkTrigger, nameOf, traitsOf } from '../define.js';
import type { Trigger, TriggerContext, TriggerTraits } from '../trigger.js';
import { sumResults } from '../trigger-result.js';
import { type Children, Round } from './round.js';

export const newChildren = (triggers: readonly Trigger<never>[]): Children =>
  triggers.map((trigger) => ({ state: trigger.initial, timers: [] }));

export function checkChildren(caller: string, triggers: readonly Trigger<never>[]): void {
  if (!triggers.length) refuse(caller, 'the list of triggers', triggers, 'pass at least one');
  for (const trigger of triggers) checkTrigger(caller, trigger);
}

export const familyName = (caller: string, triggers: readonly Trigger<never>[]): string =>
  `${caller}(${triggers.map(nameOf).join(', ')})`;

export function familyTraits(triggers: readonly Trigger<never>[]): TriggerTraits {
  const all = triggers.map(traitsOf);
  return {
    readsClock: all.some((traits) => traits.readsClock),
    sharesContext: all.some((traits) => traits.sharesContext),
    needsEventTime: all.find((traits) => traits.needsEventTime)?.needsEventTime,
    cannotMerge: all.find((traits) => traits.cannotMerge)?.cannotMerge,
    waitsForEnd: all.every((traits) => traits.waitsForEnd),
  };
}

export const clearChildren = (
  triggers: readonly Trigger<never>[],
  children: Children,
  context: TriggerContext,
): void => {
  triggers.forEach((trigger, index) => trigger.clear?.(children[index]?.state, context));
};

/** For a combinator whose state is just its children's: the callbacks that go to every child alike. */
export function relayedHooks(triggers: readonly Trigger<never>[]): Omit<Trigger<never, Children>, 'onElement'> {
  return {
    initial: newChildren(triggers),
    onMerge(sessions, context) {
      const round = new Round(triggers, [], context).merge(sessions);
      return round.answer(round.children);
    },
    onFire(children, context) {
      const round = new Round(triggers, children, context);
      round.allFired();
      return round.answer(round.children);
    },
    onFlush(children, context) {
      const round = new Round(triggers, children, context);
      const result = round.flush().reduce(sumResults);
      return round.answer(round.children, result);
    },
    clear(children, context) {
      clearChildren(triggers, children, context);
    },
  };
}

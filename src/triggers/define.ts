import { checkCallbacks, checkPart } from '../options/checks.js';
import { declaredBy, declaring } from '../options/traits.js';
import type { Trigger, TriggerTraits } from './trigger.js';

const HOOKS = ['onEventTime', 'onProcessingTime', 'onMerge', 'onFire', 'onFlush', 'clear'] as const;

export const nameOf = (trigger: Trigger<never>): string => trigger.name ?? 'custom';

export const traitsOf = (trigger: Trigger<never>): TriggerTraits =>
  declaredBy(trigger, ['name', 'initial', 'onElement', ...HOOKS]) ?? {
    readsClock: true,
    sharesContext: true,
    cannotMerge: trigger.onMerge ? undefined : nameOf(trigger),
  };

export const builtIn = <T, S>(traits: TriggerTraits, trigger: Trigger<T, S>): Trigger<T> => declaring(traits, trigger);

export function checkTrigger(caller: string, trigger: Trigger<never>, option = 'trigger'): void {
  checkPart(caller, option, trigger, 'onElement', 'countTrigger(5), or your own with onElement');
  checkCallbacks(caller, trigger, HOOKS);
}

/** Checks a trigger of your own, and infers the type of its state from `initial`. */
export function defineTrigger<T = unknown, S = unknown>(trigger: Trigger<T, S>): Trigger<T, S> {
  checkTrigger('defineTrigger', trigger);
  return trigger;
}

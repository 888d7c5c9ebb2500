import { checkCallbacks, checkPart } from '../options/checks.js';
import { declaredBy, declaring } from '../options/traits.js';
import type { Trigger, TriggerTraits } from './trigger.js';

const HOOKS = ['onEventTime', 'onProcessingTime', 'onMerge', 'onFire', 'onFlush', 'clear'] as const;
const CALLBACKS = ['onElement', ...HOOKS] as const;

export const nameOf = (trigger: Trigger<never>): string => trigger.name ?? 'custom';

const customTraits = (trigger: Trigger<never>): TriggerTraits => ({
  hasUserCode: true,
  // One that also has `onEventTime` may well choose its clock by `context.timeDomain`.
  needsProcessingTime: trigger.onProcessingTime && !trigger.onEventTime ? nameOf(trigger) : undefined,
  cannotMerge: trigger.onMerge ? undefined : nameOf(trigger),
});

const declaredTraits = (trigger: Trigger<never>): TriggerTraits | undefined =>
  declaredBy(trigger, ['name', 'initial', ...CALLBACKS]);

export const isBuiltIn = (trigger: Trigger<never>): boolean => declaredTraits(trigger) !== undefined;

export const traitsOf = (trigger: Trigger<never>): TriggerTraits => declaredTraits(trigger) ?? customTraits(trigger);

export const builtIn = <T, S>(
  traits: TriggerTraits,
  trigger: Trigger<T, S>,
  warnings?: readonly string[],
): Trigger<T> => declaring(traits, trigger, warnings);

export function checkTrigger(caller: string, trigger: Trigger<never>, option = 'trigger'): void {
  checkPart(caller, option, trigger, 'onElement', 'countTrigger(5), or your own with onElement');
  checkCallbacks(caller, trigger, HOOKS);
}

/** Checks a trigger of your own, and infers the type of its state from `initial`. */
export function defineTrigger<T = unknown, S = unknown>(trigger: Trigger<T, S>): Trigger<T, S> {
  checkTrigger('defineTrigger', trigger);
  return trigger;
}

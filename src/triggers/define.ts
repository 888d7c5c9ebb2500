import { checkCallbacks, checkPart } from '../options/checks.js';
import { declaredBy, declaring } from '../options/traits.js';
import { fieldsSeenBy } from './context-use.js';
import type { Trigger, TriggerTraits } from './trigger.js';

const HOOKS = ['onEventTime', 'onProcessingTime', 'onMerge', 'onFire', 'onFlush', 'clear'] as const;
const CALLBACKS = ['onElement', ...HOOKS] as const;

const CONTEXT_POSITION = {
  onElement: 2,
  onEventTime: 2,
  onProcessingTime: 2,
  onMerge: 1,
  onFire: 1,
  onFlush: 1,
  clear: 1,
};

export const nameOf = (trigger: Trigger<never>): string => trigger.name ?? 'custom';

function customTraits(trigger: Trigger<never>): TriggerTraits {
  const seen = CALLBACKS.flatMap((name) => {
    const callback = trigger[name];
    return callback ? (fieldsSeenBy(callback, CONTEXT_POSITION[name]) ?? 'everything') : [];
  });
  const sees = (field: string): boolean => seen.includes(field) || seen.includes('everything');
  const showsProcessingTime = trigger.onProcessingTime !== undefined || seen.includes('processingTime');
  return {
    readsClock: sees('processingTime'),
    ignoresContext: !seen.length,
    // No other field is an object of the machine's.
    sharesContext: sees('window'),
    // One that also has `onEventTime` may well choose its clock by `context.timeDomain`.
    needsProcessingTime: showsProcessingTime && !trigger.onEventTime ? nameOf(trigger) : undefined,
    cannotMerge: trigger.onMerge ? undefined : nameOf(trigger),
  };
}

const declaredTraits = (trigger: Trigger<never>): TriggerTraits | undefined =>
  declaredBy(trigger, ['name', 'initial', ...CALLBACKS]);

export const isBuiltIn = (trigger: Trigger<never>): boolean => declaredTraits(trigger) !== undefined;

export const traitsOf = (trigger: Trigger<never>): TriggerTraits => declaredTraits(trigger) ?? customTraits(trigger);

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

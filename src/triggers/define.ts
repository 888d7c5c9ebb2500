import { checkCallbacks, checkPart } from '../options/checks.js';
import type { TimeDomain } from './timers.js';
import type { Trigger } from './trigger.js';

/** What is known of a trigger before it runs. A combinator's traits follow from its children's. */
export interface Traits {
  readonly readsClock: boolean;
  readonly hasCustomPart?: boolean;
  /** The name of a part that sets event-time timers. */
  readonly needsEventTime?: string | undefined;
  /** The name of a part that has no `onMerge`. */
  readonly cannotMerge?: string | undefined;
  /** It asks to fire because the window has ended, which stops being true when a session grows. */
  readonly waitsForEnd?: boolean;
  /** It does just what the default trigger does on this clock. */
  readonly isDefaultIn?: TimeDomain;
}

// Kept by identity, so that a changed copy of a built-in trigger is taken for the custom one it is.
const knownTraits = /* @__PURE__ */ new WeakMap<object, Traits>();

export const nameOf = (trigger: Trigger<never>): string => trigger.name ?? 'custom';

export const traitsOf = (trigger: Trigger<never>): Traits =>
  knownTraits.get(trigger) ?? {
    readsClock: true,
    hasCustomPart: true,
    cannotMerge: trigger.onMerge ? undefined : nameOf(trigger),
  };

export function builtIn<T, S>(traits: Traits, trigger: Trigger<T, S>): Trigger<T> {
  knownTraits.set(trigger, traits);
  return trigger;
}

export function checkTrigger(caller: string, trigger: Trigger<never>, option = 'trigger'): void {
  checkPart(caller, option, trigger, 'onElement', 'countTrigger(5), or your own with onElement');
  checkCallbacks(caller, trigger, ['onEventTime', 'onProcessingTime', 'onMerge', 'onFire', 'onFlush', 'clear']);
}

/** Checks a trigger of your own, and infers the type of its state from `initial`. */
export function defineTrigger<T = unknown, S = unknown>(trigger: Trigger<T, S>): Trigger<T, S> {
  checkTrigger('defineTrigger', trigger);
  return trigger;
}

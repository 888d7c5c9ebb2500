import { refuse } from '../../options/checks.js';
import { type DecisionReader, readerFor } from '../decision.js';
import { checkTrigger, nameOf, traitsOf } from '../define.js';
import { samePlainData } from '../plain-data.js';
import type { Child, ChildTraits, Trigger, TriggerContext, TriggerTraits } from '../trigger.js';

/** What a combinator knows of a child before it runs. */
export interface Member<T> {
  readonly trigger: Trigger<T>;
  readonly read: DecisionReader;
  readonly traits: ChildTraits;
}

export const memberOf = <T>(trigger: Trigger<T>): Member<T> => ({
  trigger,
  read: readerFor(trigger),
  traits: traitsOf(trigger),
});

export function checkChildren(caller: string, triggers: readonly Trigger<never>[]): void {
  if (!triggers.length) refuse(caller, 'the list of triggers', triggers, 'pass at least one');
  for (const trigger of triggers) checkTrigger(caller, trigger);
}

export const familyName = (caller: string, triggers: readonly Trigger<never>[]): string =>
  `${caller}(${triggers.map(nameOf).join(', ')})`;

export function familyTraits(triggers: readonly Trigger<never>[]): TriggerTraits {
  const all = triggers.map(traitsOf);
  return {
    hasUserCode: all.some((traits) => traits.hasUserCode),
    needsEventTime: all.find((traits) => traits.needsEventTime)?.needsEventTime,
    needsProcessingTime: all.find((traits) => traits.needsProcessingTime)?.needsProcessingTime,
    cannotMerge: all.find((traits) => traits.cannotMerge)?.cannotMerge,
    asksAtEnd: all.every((traits) => traits.asksAtEnd),
  };
}

export const hasTimer = (child: Child): boolean => child.timers.length > 0;

/** Whether no element can change the child until its timer comes, so that it need not be asked. */
export const isWaiting = ({ traits: { waitsFor } }: Member<never>, child: Child, context: TriggerContext): boolean =>
  waitsFor === 'end' ? hasTimer(child) || context.endsAt === Infinity : waitsFor === 'timer' && hasTimer(child);

/** A child that does not say is at rest if it is as new, and neither a timer nor a sibling's firing can change that. */
export const isAtRest = ({ trigger, traits }: Member<never>, child: Child): boolean =>
  traits.isAtRest?.(child.state) ??
  (!trigger.onFire && !hasTimer(child) && samePlainData(child.state, trigger.initial));

import { refuse } from '../../options/checks.js';
import { type DecisionReader, readerFor } from '../decision.js';
import { checkTrigger, nameOf, traitsOf } from '../define.js';
import { samePlainData } from '../plain-data.js';
import type { Trigger, TriggerContext, TriggerTraits } from '../trigger.js';
import type { TriggerResult } from '../trigger-result.js';
import { isEmpty, NO_TIMERS, type TimerSet } from './timer-set.js';

/** One child's share of a combinator's state. The window has a timer for as long as any child has. */
export interface Child {
  readonly state: unknown;
  readonly timers: TimerSet;
}

export type Children = readonly Child[];

/** An answer from each child. */
export type Results = readonly TriggerResult[];

export interface Member<T> {
  readonly trigger: Trigger<T>;
  readonly read: DecisionReader;
  readonly sleepsOnTimer: boolean;
}

/** What a combinator knows of its children before any of them runs. */
export interface Family<T> {
  readonly members: readonly Member<T>[];
  readonly traits: TriggerTraits;
  readonly initial: Children;
  /** CONTINUE from each. It is what most elements get, so they share this list. */
  readonly silence: Results;
  readonly isAtRest: (children: Children) => boolean;
  readonly clear: (children: Children, context: TriggerContext) => void;
}

export function checkChildren(caller: string, triggers: readonly Trigger<never>[]): void {
  if (!triggers.length) refuse(caller, 'the list of triggers', triggers, 'pass at least one');
  for (const trigger of triggers) checkTrigger(caller, trigger);
}

export const familyName = (caller: string, triggers: readonly Trigger<never>[]): string =>
  `${caller}(${triggers.map(nameOf).join(', ')})`;

/** Never `ignoresContext`: only the context tells which timer is the closing one, which every child gets. */
const sumTraits = (all: readonly TriggerTraits[]): TriggerTraits => ({
  readsClock: all.some((traits) => traits.readsClock),
  sharesContext: all.some((traits) => traits.sharesContext),
  catchesUp: all.some((traits) => traits.catchesUp),
  needsEventTime: all.find((traits) => traits.needsEventTime)?.needsEventTime,
  needsProcessingTime: all.find((traits) => traits.needsProcessingTime)?.needsProcessingTime,
  cannotMerge: all.find((traits) => traits.cannotMerge)?.cannotMerge,
  waitsForEnd: all.every((traits) => traits.waitsForEnd),
});

/** A child that does not say is at rest if it is as new, and neither a timer nor a sibling's firing can change that. */
function restTest(trigger: Trigger<never>): (child: Child) => boolean {
  const { isAtRest } = traitsOf(trigger);
  if (isAtRest) return ({ state }) => isAtRest(state);
  return ({ state, timers }) => !trigger.onFire && isEmpty(timers) && samePlainData(state, trigger.initial);
}

export function familyOf<T>(triggers: readonly Trigger<T>[]): Family<T> {
  const restTests = triggers.map(restTest);
  return {
    members: triggers.map((trigger) => ({
      trigger,
      read: readerFor(trigger),
      sleepsOnTimer: traitsOf(trigger).sleepsOnTimer ?? false,
    })),
    traits: sumTraits(triggers.map(traitsOf)),
    initial: triggers.map((trigger) => ({ state: trigger.initial, timers: NO_TIMERS })),
    silence: triggers.map(() => 'CONTINUE'),
    isAtRest: (children) => restTests.every((isAtRest, index) => isAtRest(children[index] as Child)),
    clear(children, context) {
      triggers.forEach((trigger, index) => trigger.clear?.(children[index]?.state, context));
    },
  };
}

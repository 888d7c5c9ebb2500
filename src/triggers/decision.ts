import { refuse } from '../options/checks.js';
import { isObject } from '../options/show.js';
import { isBuiltIn, nameOf } from './define.js';
import type { TimeDomain } from '../time/domain.js';
import type { TimerCommand } from './timers.js';
import type { Decision, Trigger, TriggerContext, Update } from './trigger.js';
import { type TriggerResult, actionsOf } from './trigger-result.js';

/** A decision in its long form. */
export type LongDecision<S = unknown> = Exclude<Decision<S>, TriggerResult>;

/** Gives a decision of one trigger its long form. */
export type DecisionReader = (decision: Decision<unknown>) => LongDecision;

export const NO_CHANGE: Update<never> = {};

const CONTINUING: LongDecision = { result: 'CONTINUE' };
const FIRING: LongDecision = { result: 'FIRE' };

function longForm(decision: Decision<unknown>): LongDecision {
  if (typeof decision !== 'string') return decision;
  if (decision === 'CONTINUE') return CONTINUING;
  return decision === 'FIRE' ? FIRING : { result: decision };
}

/** The commonest answer of all. It is sound whoever gave it, so it needs no check. */
export function changesOnlyState(decision: Decision<unknown>): decision is { readonly state: unknown } {
  const answer = decision as LongDecision | undefined;
  return (
    answer?.state !== undefined &&
    answer.timers === undefined &&
    answer.close === undefined &&
    (answer.result === undefined || answer.result === 'CONTINUE')
  );
}

const isCommand = (command: Partial<TimerCommand> | undefined): boolean => typeof command?.time === 'number';

/** Catches a state that is returned bare, which would otherwise be ignored. */
const isField = (name: string): boolean => ['state', 'timers', 'result', 'close'].includes(name);

export function readDecision(trigger: Trigger<never>, decision: Decision<unknown>): LongDecision {
  const answer = longForm(decision);
  const isValid =
    isObject(answer) &&
    (answer.result === undefined || actionsOf(answer.result) >= 0) &&
    (answer.timers === undefined || (Array.isArray(answer.timers) && answer.timers.every(isCommand))) &&
    (answer.state !== undefined || Object.keys(answer).every(isField));
  if (!isValid) {
    const cure = "return 'CONTINUE', 'FIRE', 'PURGE', 'FIRE_AND_PURGE', or { result, state, timers: [commands] }";
    refuse(`trigger ${nameOf(trigger)}`, 'the answer', decision, cure);
  }
  return answer;
}

/** Only a user's answers need checking. A combinator checks those of its children, so its own are sound too. */
export const readerFor = (trigger: Trigger<never>): DecisionReader =>
  isBuiltIn(trigger) ? longForm : (decision) => readDecision(trigger, decision);

export function timerDecision(
  trigger: Trigger<never>,
  state: unknown,
  domain: TimeDomain,
  time: number,
  context: TriggerContext,
): Decision<unknown> {
  if (domain === 'event') return trigger.onEventTime ? trigger.onEventTime(state, time, context) : 'CONTINUE';
  return trigger.onProcessingTime ? trigger.onProcessingTime(state, time, context) : 'CONTINUE';
}

export const flushDecision = (trigger: Trigger<never>, state: unknown, context: TriggerContext): Decision<unknown> =>
  (trigger.onFlush ? trigger.onFlush(state, context) : trigger.onFire?.(state, context)) ?? 'CONTINUE';

export const isClosing = (domain: TimeDomain, time: number, context: TriggerContext): boolean =>
  domain === context.timeDomain && time === context.closesAt;

export const hasEnded = ({ timeDomain, watermark, processingTime, endsAt }: TriggerContext): boolean =>
  endsAt <= (timeDomain === 'event' ? watermark : processingTime);

/** The global window needs no timer for its end, which would keep it from being forgotten: its closing timer serves. */
export const endTimer = ({ timeDomain, endsAt }: TriggerContext): TimerCommand[] =>
  endsAt < Infinity ? [{ type: 'register', domain: timeDomain, time: endsAt }] : [];

/** Both timer callbacks from one function. */
export const onEitherClock = <S>(
  onTimer: (state: S, domain: TimeDomain, time: number, context: TriggerContext) => Decision<S>,
): Pick<Trigger<never, S>, 'onEventTime' | 'onProcessingTime'> => ({
  onEventTime: (state, time, context) => onTimer(state, 'event', time, context),
  onProcessingTime: (state, time, context) => onTimer(state, 'processing', time, context),
});

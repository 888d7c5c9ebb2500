import { type Alert, ALERT_OPTIONS, type AlertCondition, alertRule } from '../logics/keyed/rules/alert.js';
import { matchRule } from '../logics/keyed/rules/match.js';
import {
  checkPattern,
  type Match,
  type MatchStep,
  type Outcome,
  type Pattern,
  PATTERN_OPTIONS,
} from '../logics/keyed/rules/pattern.js';
import {
  type AnyState,
  type Emitted,
  type EndAnswer,
  PROCESS_OPTIONS,
  type ProcessAnswer,
  type ProcessCallbacks,
  type Processed,
  processRule,
} from '../logics/keyed/rules/process.js';
import { type KeyedKind, keyedMachine, type KeyedOptions } from './keyed.js';
import type { Machine } from './step.js';

export const PROCESS: KeyedKind = {
  options: PROCESS_OPTIONS,
  ruleOf: ({ caller }, options) => processRule(caller, options),
};

export const ALERT: KeyedKind = { options: ALERT_OPTIONS, ruleOf: ({ caller }, options) => alertRule(caller, options) };

export const MATCH: KeyedKind = {
  options: PATTERN_OPTIONS,
  ruleOf: (settings, options) => matchRule(settings, checkPattern(settings.caller, options)),
};

export const SORT: KeyedKind = {
  options: [],
  ruleOf: () => ({ name: 'sort', onElement: (_state, element, { emit }) => emit(element) }),
};

/** `processByEventTime` as a pure machine. */
export function createProcessMachine<
  T,
  K = undefined,
  S extends AnyState = AnyState,
  A extends ProcessAnswer<S> = never,
  B extends ProcessAnswer<S> = never,
  C extends EndAnswer = never,
>(
  options: KeyedOptions<T, K> & ProcessCallbacks<NoInfer<T>, NoInfer<K>, S, A, B, C>,
): Machine<T, K, Processed<K, NoInfer<Emitted<A | B | C>>>> {
  return keyedMachine('createProcessMachine', PROCESS, options);
}

/** `alertByEventTime` as a pure machine. */
export function createAlertMachine<T, K = undefined>(
  options: KeyedOptions<T, K> & AlertCondition<NoInfer<T>>,
): Machine<T, K, Alert<K, T>> {
  return keyedMachine('createAlertMachine', ALERT, options);
}

/** `matchByEventTime` as a pure machine. */
export function createMatchMachine<
  T,
  K = undefined,
  const Steps extends readonly MatchStep<T>[] = readonly MatchStep<T>[],
  O extends Outcome = 'matched',
>(options: KeyedOptions<T, K> & Pattern<NoInfer<T>, Steps, O>): Machine<T, K, Match<K, T, NoInfer<O>, NoInfer<Steps>>> {
  return keyedMachine('createMatchMachine', MATCH, options);
}

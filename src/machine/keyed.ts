import type { Settings } from '../kernel/config.js';
import type { KeyedInspectEvent } from '../logics/keyed/inspection.js';
import { keyedLogic } from '../logics/keyed/logic.js';
import type { Rule } from '../logics/keyed/rule.js';
import { checkCallbacks, checkOptions } from '../options/checks.js';
import type { Blueprint } from './blueprint.js';
import type { CommonOptions, EventTimeOptions } from './options.js';
import { ordered, type OrderOptions } from './order.js';
import { checkSettings } from './settings.js';
import { type Machine, machineOf } from './step.js';

/** Options of every machine that has no windows. */
export interface KeyedOptions<T, K>
  extends Omit<CommonOptions<T, K>, 'inspect'>, Omit<EventTimeOptions<T>, 'allowedLateness'>, OrderOptions<T> {
  /** Leaves out an element while one with the same key and this id, a primitive, waits. A later repeat is late. */
  readonly distinctBy?: (element: T) => unknown;
  /** Receives every decision; see `logDecisions`. */
  readonly inspect?: (event: KeyedInspectEvent<NoInfer<T>, NoInfer<K>>) => void;
}

export const KEYED_OPTIONS = [
  'timestamp',
  'key',
  'thenBy',
  'distinctBy',
  'watermark',
  'onInvalid',
  'inspect',
  'limits',
];

/** One kind of keyed operator: the options that it adds, and the rule that it makes of them. */
export interface KeyedKind {
  readonly options: readonly string[];
  readonly ruleOf: (settings: Settings, options: never) => Rule;
}

export function keyedBlueprint(caller: string, kind: KeyedKind, given: object): Blueprint {
  const options = given as KeyedOptions<unknown, unknown>;
  const settings = checkSettings(caller, 'event', options);
  checkCallbacks(caller, options, ['thenBy', 'distinctBy']);
  const logic = keyedLogic(kind.ruleOf(settings, options as never), options.distinctBy);
  return ordered<Blueprint>(
    { settings, build: (blueprint, collections) => ({ logic, collections, ...blueprint.settings }) },
    options.thenBy,
  );
}

export function keyedMachine<T, K, Out>(caller: string, kind: KeyedKind, options: object): Machine<T, K, Out> {
  checkOptions(caller, options, [...kind.options, ...KEYED_OPTIONS]);
  return machineOf(keyedBlueprint(caller, kind, options));
}

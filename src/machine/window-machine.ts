import { type Aggregate, checkAggregate } from '../aggregates/aggregate.js';
import { checkEvictor, type Evictor } from '../evictors/evictor.js';
import type { Pane } from '../logics/windows/pane.js';
import { checkFunction, checkOptions, refuse, requireChoice } from '../options/checks.js';
import { checkTrigger } from '../triggers/define.js';
import type { Trigger } from '../triggers/trigger.js';
import { addEmptyWindows, type EmptyWindowsOptions } from './empty-windows.js';
import { EVENT_TIME_OPTIONS, type EventTimeOptions, WINDOW_OPTIONS, type WindowOptions } from './options.js';
import { addOrder, checkOrderOptions, type OrderOptions } from './order.js';
import { type Machine, type MachineEvent, machineOf, type MachineState, type Step } from './step.js';
import { addAggregate, addDistinct, addEvictor, addTrigger, windowBlueprint } from './windows.js';

/** Windows as a pure reducer, over elements `T`, with keys `K` and pane values `V`. */
export interface WindowMachine<T, K, V> extends Machine<T, K, Pane<K, V>> {
  readonly step: (state: MachineState, event: MachineEvent<T>) => Step<T, K, V>;
}

/** The options of `createWindowMachine`, less `aggregate`. */
export type MachineOptions<T, K> = WindowOptions<T, K> & {
  /** Replaces the default trigger. */
  readonly trigger?: Trigger<NoInfer<T>>;
  /** Removes elements when a window fires. */
  readonly evictor?: Evictor<NoInfer<T>>;
  /** Leaves out an element if an open window took one with the same key and this id, a primitive. */
  readonly distinctBy?: (element: T) => unknown;
} & (({ readonly timeDomain: 'event' } & EventTimeOptions<T> & WithOrder<T>) | { readonly timeDomain: 'processing' });

interface WithOrder<T> {
  /** Windows, triggers, evictors and aggregates see the elements in timestamp order, as under `withOrder`. */
  readonly order?: boolean | OrderOptions<NoInfer<T>>;
}

/** A machine's value type cannot tell a missing `fill` from a missing `emptyWindows`, so here `fill` is required. */
interface WithEmptyWindows<V, F> {
  /** Gives panes for windows that end with no element of a key. */
  readonly emptyWindows?: Required<EmptyWindowsOptions<NoInfer<V>, F>>;
}

const CALLER = 'createWindowMachine';

/**
 * Builds the pure machine that the operators run, for use with no RxJS: in a store, a worker or a test.
 *
 * With an `aggregate`, a pane's value is its result; without one, the window's elements.
 */
export function createWindowMachine<T, K = undefined, Acc = unknown, Out = Acc, F = never>(
  options: MachineOptions<T, K> & { readonly aggregate: Aggregate<NoInfer<T>, Out, Acc> } & WithEmptyWindows<Out, F>,
): WindowMachine<T, K, Out | NoInfer<F>>;
export function createWindowMachine<T, K = undefined, F = never>(
  options: MachineOptions<T, K> & { readonly aggregate?: undefined } & WithEmptyWindows<readonly T[], F>,
): WindowMachine<T, K, readonly T[] | NoInfer<F>>;
export function createWindowMachine<T, K = undefined, Out = unknown, F = never>(
  options: MachineOptions<T, K> & { readonly aggregate?: Aggregate<NoInfer<T>, Out> | undefined } & WithEmptyWindows<
      Out | readonly T[],
      F
    >,
): WindowMachine<T, K, Out | readonly T[] | NoInfer<F>>;
export function createWindowMachine(
  options: MachineOptions<unknown, unknown> & {
    readonly aggregate?: Aggregate<unknown, unknown> | undefined;
  } & WithEmptyWindows<never, unknown>,
): WindowMachine<unknown, unknown, unknown> {
  const known = [
    'timeDomain',
    'trigger',
    'evictor',
    'aggregate',
    'distinctBy',
    'emptyWindows',
    'order',
    ...WINDOW_OPTIONS,
  ];
  checkOptions(CALLER, options, [...known, ...EVENT_TIME_OPTIONS]);
  const { timeDomain, trigger, evictor, aggregate, distinctBy, emptyWindows } = options;
  requireChoice(CALLER, 'timeDomain', timeDomain, ['event', 'processing']);
  if (timeDomain === 'processing') checkOptions(CALLER, options, known);
  let blueprint = windowBlueprint(CALLER, timeDomain, options);
  const { order = false } = options as WithOrder<unknown>;
  if (order !== false) {
    if (order !== true && typeof order !== 'object') refuse(CALLER, 'order', order, 'pass true, or { thenBy }');
    const orderOptions = order === true ? {} : order;
    checkOrderOptions(`${CALLER} order`, orderOptions);
    blueprint = addOrder(`${CALLER} order`, blueprint, orderOptions);
  }
  if (trigger !== undefined) {
    checkTrigger(CALLER, trigger);
    blueprint = addTrigger(CALLER, blueprint, trigger);
  }
  if (evictor !== undefined) {
    checkEvictor(CALLER, evictor);
    blueprint = addEvictor(blueprint, evictor);
  }
  if (distinctBy !== undefined) {
    checkFunction(CALLER, 'distinctBy', distinctBy);
    blueprint = addDistinct(CALLER, blueprint, distinctBy);
  }
  if (aggregate !== undefined) {
    checkAggregate(CALLER, aggregate);
    blueprint = addAggregate(blueprint, aggregate);
  }
  if (emptyWindows !== undefined) blueprint = addEmptyWindows(`${CALLER} emptyWindows`, blueprint, emptyWindows);
  return machineOf(blueprint);
}

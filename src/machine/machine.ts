import { type Aggregate, checkAggregate } from '../aggregates/aggregate.js';
import { persistentCollections } from '../collections/persistent.js';
import { nextTimer } from '../engine/clocks.js';
import type { Config } from '../engine/config.js';
import { NO_OUTLET } from '../engine/output.js';
import type { Dropped, Pane } from '../engine/pane.js';
import { type Run, startRun } from '../engine/run.js';
import { emptyState, nextEdition, type State } from '../engine/state.js';
import { onElement, onEnd, onFlush, onTimer } from '../engine/transition.js';
import { checkEvictor, type Evictor } from '../evictors/evictor.js';
import { toWatermark } from '../input/timestamp.js';
import { checkFunction, checkOptions, checkPart, refuse, requireChoice } from '../options/checks.js';
import type { TimeDomain } from '../time/domain.js';
import { checkTrigger } from '../triggers/define.js';
import type { Trigger } from '../triggers/trigger.js';
import { resultOf, type TriggerResult } from '../triggers/trigger-result.js';
import { addDistinct, addEvictor, addTrigger, type Blueprint, configure } from './blueprint.js';
import { addEmptyWindows, type EmptyWindowsOptions } from './empty-windows.js';
import { EVENT_TIME_OPTIONS, type EventTimeOptions, WINDOW_OPTIONS, type WindowOptions } from './options.js';
import { checkSettings } from './settings.js';

declare const opaque: unique symbol;

/** What a machine remembers between steps. Its layout is private; store it with `encodeSnapshot`. */
export interface MachineState {
  readonly [opaque]: true;
}

/** What can happen to a machine. */
export type MachineEvent<T> =
  /** Runs the processing timers due at `now`, places the element, then moves the watermark. */
  | { readonly type: 'element'; readonly value: T; readonly now?: number }
  /** Moves a clock forward and runs its due timers. */
  | { readonly type: 'timer'; readonly domain: TimeDomain; readonly time: number }
  /** Fires every window that holds unfired elements. */
  | { readonly type: 'flush' }
  /** Input is over: pending timers run once and every window closes. */
  | { readonly type: 'end' };

/** What one event caused. */
export interface StepOutput<T, K, V> {
  readonly emissions: readonly Pane<K, V>[];
  readonly dropped: readonly Dropped<T, K>[];
  /** The sum of every trigger answer in the step. */
  readonly result: TriggerResult;
}

/** The next state, with what the event caused. */
export interface Step<T, K, V> extends StepOutput<T, K, V> {
  readonly state: MachineState;
}

/** Windows as a pure reducer, over elements `T`, with keys `K` and pane values `V`. */
export interface WindowMachine<T, K, V> {
  /** The state with no window. */
  readonly initial: MachineState;
  /** Leaves `state` untouched, so any state can be frozen, kept, or stepped again. */
  readonly step: (state: MachineState, event: MachineEvent<T>) => Step<T, K, V>;
  /** The processing time at which a host should next send a timer event, if any. */
  readonly nextTimer: (state: MachineState) => number | undefined;
  /** @internal */
  readonly config: Config;
  /** @internal */
  readonly blueprint: Blueprint;
}

/** The options of `createWindowMachine`, less `aggregate`. */
export type MachineOptions<T, K> = WindowOptions<T, K> & {
  /** Replaces the default trigger. */
  readonly trigger?: Trigger<NoInfer<T>>;
  /** Removes elements when a window fires. */
  readonly evictor?: Evictor<NoInfer<T>>;
  /** Leaves out an element if an open window took one with the same key and this id, a primitive. */
  readonly distinctBy?: (element: T) => unknown;
} & (({ readonly timeDomain: 'event' } & EventTimeOptions<T>) | { readonly timeDomain: 'processing' });

/** A machine's value type cannot tell a missing `fill` from a missing `emptyWindows`, so here `fill` is required. */
interface WithEmptyWindows<V, F> {
  /** Gives panes for windows that end with no element of a key. */
  readonly emptyWindows?: Required<EmptyWindowsOptions<NoInfer<V>, F>>;
}

const CALLER = 'createWindowMachine';
const TIME_DOMAINS = ['event', 'processing'];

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
  const known = ['timeDomain', 'trigger', 'evictor', 'aggregate', 'distinctBy', 'emptyWindows', ...WINDOW_OPTIONS];
  checkOptions(CALLER, options, [...known, ...EVENT_TIME_OPTIONS]);
  const { timeDomain, trigger, evictor, aggregate, distinctBy, emptyWindows } = options;
  requireChoice(CALLER, 'timeDomain', timeDomain, TIME_DOMAINS);
  if (timeDomain === 'processing') checkOptions(CALLER, options, known);
  let blueprint: Blueprint = { settings: checkSettings(CALLER, timeDomain, options), aggregate };
  if (aggregate !== undefined) checkAggregate(CALLER, aggregate);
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
  if (emptyWindows !== undefined) blueprint = addEmptyWindows(`${CALLER} emptyWindows`, blueprint, emptyWindows);
  const config = configure(blueprint, persistentCollections);
  return {
    config,
    blueprint,
    initial: conceal(emptyState(config.parts)),
    nextTimer: (state) => nextTimer(config, reveal('nextTimer', state)),
    step(state, event) {
      const emissions: Pane<unknown, unknown>[] = [];
      const dropped: Dropped<unknown, unknown>[] = [];
      const run = startRun(config, nextEdition(reveal('step', state), config.parts), {
        pane: (pane) => emissions.push(pane),
        drop: (report) => dropped.push(report),
        warn: NO_OUTLET.warn,
      });
      dispatch(run, event);
      return { state: conceal(run.state), emissions, dropped, result: resultOf(run.verdict) };
    },
  };
}

export function checkMachine<T, K, V>(caller: string, machine: WindowMachine<T, K, V>): WindowMachine<T, K, V> {
  checkPart(caller, 'machine', machine, 'step', 'createWindowMachine(options)');
  return machine;
}

/** What a host needs to run a user's machine live, with the name of a part that needs the processing clock, if any. */
export function blueprintOf<T, K, V>(
  caller: string,
  machine: WindowMachine<T, K, V>,
): Blueprint & { readonly needsProcessingTime: string | undefined } {
  const { blueprint, config } = checkMachine(caller, machine);
  const { watermark, runner } = config;
  const needsProcessingTime = watermark
    ? (watermark.needsProcessingTime ?? runner.needsProcessingTime)
    : "timeDomain: 'processing'";
  return { ...blueprint, needsProcessingTime };
}

export const conceal = (state: State): MachineState => state as unknown as MachineState;

export function reveal(caller: string, given: MachineState): State {
  const state = given as unknown as Partial<State> | undefined;
  // This also catches a state that went through JSON, which turns its infinities into null.
  if (typeof state?.event?.next !== 'number' || typeof state.processing?.next !== 'number') {
    refuse(caller, 'state', given, 'pass machine.initial, the state of a step, or what decodeSnapshot gave');
  }
  return state as State;
}

function checkProcessingTime(option: string, time: number): number {
  return Number.isFinite(time) ? time : refuse('step', option, time, 'use a finite number of milliseconds');
}

function dispatch(run: Run, event: MachineEvent<unknown>): void {
  switch (event.type) {
    case 'element':
      onElement(run, event.value, event.now === undefined ? undefined : checkProcessingTime('now', event.now));
      return;
    case 'timer':
      requireChoice('step', 'domain', event.domain, TIME_DOMAINS);
      onTimer(
        run,
        event.domain,
        event.domain === 'event' ? toWatermark('step', event.time) : checkProcessingTime('time', event.time),
      );
      return;
    case 'flush':
      onFlush(run);
      return;
    case 'end':
      onEnd(run);
      return;
    default:
      refuse('step', 'event', event, "give it the type 'element', 'timer', 'flush' or 'end'");
  }
}

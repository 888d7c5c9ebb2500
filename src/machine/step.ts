import { persistentCollections } from '../collections/persistent.js';
import type { SideName } from '../input/side.js';
import { toWatermark } from '../input/timestamp.js';
import { nextTimer } from '../kernel/clocks.js';
import type { Config } from '../kernel/config.js';
import { type Dropped, NO_OUTLET } from '../kernel/output.js';
import { type Run, startRun } from '../kernel/run.js';
import { emptyState, nextEdition, type State } from '../kernel/state.js';
import { onElement, onEnd, onFlush, onHold, onTimer } from '../kernel/transition.js';
import type { Pane } from '../logics/windows/pane.js';
import { checkChoice, refuse, requireChoice } from '../options/checks.js';
import type { TimeDomain } from '../time/domain.js';
import { TriggerResult } from '../triggers/trigger-result.js';
import { type Blueprint, configure } from './blueprint.js';

// The pure reducer. Each event starts a new edition of the state and goes down the same path as under the operators.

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
  /** Stops the watermark, or lets it go on. Give a release its `now`, since `idleAfter` counts silence from there. */
  | { readonly type: 'hold'; readonly isHeld: boolean; readonly now?: number }
  /** Fires every window that holds unfired elements. */
  | { readonly type: 'flush' }
  /** Input is over: pending timers run once and every window closes. In a join, `side` ends only that one. */
  | { readonly type: 'end'; readonly side?: SideName };

/** What one event caused. The outputs `Out` are panes of values `V`, unless the machine has no windows. */
export interface StepOutput<T, K, V, Out = Pane<K, V>> {
  readonly emissions: readonly Out[];
  readonly dropped: readonly Dropped<T, K>[];
  /** The sum of every trigger answer in the step. With no windows, `'FIRE'` if it emitted anything. */
  readonly result: TriggerResult;
}

/** The next state, with what the event caused. */
export interface Step<T, K, V, Out = Pane<K, V>> extends StepOutput<T, K, V, Out> {
  readonly state: MachineState;
}

/** A pure reducer over elements `T`, with keys `K` and outputs `Out`. */
export interface Machine<T, K, Out> {
  /** The state that holds nothing. */
  readonly initial: MachineState;
  /** Leaves `state` untouched, so any state can be frozen, kept, or stepped again. */
  readonly step: (state: MachineState, event: MachineEvent<T>) => Step<T, K, unknown, Out>;
  /** The processing time at which a host should next send a timer event, if any. */
  readonly nextTimer: (state: MachineState) => number | undefined;
  /** @internal */
  readonly config: Config;
  /** @internal */
  readonly blueprint: Blueprint;
}

function step(
  { config, blueprint }: Pick<Machine<never, never, never>, 'config' | 'blueprint'>,
  state: State,
  event: MachineEvent<unknown>,
): Step<unknown, unknown, unknown, unknown> {
  const emissions: unknown[] = [];
  const dropped: Dropped<unknown, unknown>[] = [];
  const run = startRun(config, nextEdition(state, config.parts), {
    output: ({ value }) => emissions.push(value),
    drop: (report) => dropped.push(report),
    warn: NO_OUTLET.warn,
  });
  dispatch(run, event);
  const result = blueprint.resultOf?.(run) ?? (emissions.length ? 'FIRE' : 'CONTINUE');
  return { state: conceal(run.state), emissions, dropped, result };
}

function dispatch(run: Run, event: MachineEvent<unknown>): void {
  switch (event.type) {
    case 'element':
      onElement(run, event.value, nowOf(event));
      return;
    case 'timer':
      requireChoice('step', 'domain', event.domain, ['event', 'processing']);
      onTimer(
        run,
        event.domain,
        event.domain === 'event' ? toWatermark('step', event.time) : checkProcessingTime('time', event.time),
      );
      return;
    case 'hold':
      requireChoice('step', 'isHeld', event.isHeld, [true, false]);
      // An overdue silence is part of the outage, so only a release catches up first.
      if (!event.isHeld && event.now !== undefined) onTimer(run, 'processing', nowOf(event) as number);
      onHold(run, event.isHeld ? 'watermark' : undefined);
      return;
    case 'flush':
      onFlush(run);
      return;
    case 'end':
      if (event.side !== undefined && !run.config.watermark?.endSide)
        refuse('step', 'side', event.side, 'only a join has sides, so leave it out');
      checkChoice('step', 'side', event.side, ['left', 'right']);
      onEnd(run, event.side);
      return;
    default:
      refuse('step', 'event', event, "give it the type 'element', 'timer', 'hold', 'flush' or 'end'");
  }
}

function checkProcessingTime(option: string, time: number): number {
  return Number.isFinite(time) ? time : refuse('step', option, time, 'use a finite number of milliseconds');
}

const nowOf = ({ now }: { readonly now?: number }): number | undefined =>
  now === undefined ? undefined : checkProcessingTime('now', now);

/** The caller knows what its logic takes and gives. */
export function machineOf<T, K, Out>(blueprint: Blueprint): Machine<T, K, Out> {
  const config = configure(blueprint, persistentCollections);
  return {
    config,
    blueprint,
    initial: conceal(emptyState(config.parts)),
    nextTimer: (state) => nextTimer(config, reveal('nextTimer', state)),
    step: (state, event) => step({ config, blueprint }, reveal('step', state), event) as Step<T, K, unknown, Out>,
  };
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

import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type { State } from 'fp-ts/lib/State.js';
import type { MachineEvent, MachineState, StepOutput, WindowMachine } from '../machine/machine.js';
import { sumResults, type TriggerResult } from '../triggers/trigger-result.js';

/** Trigger results as an fp-ts `Monoid`: a sum fires if any part does, and purges if any part does. */
export const triggerResultMonoid: Monoid<TriggerResult> = { empty: 'CONTINUE', concat: sumResults };

/** `machine.step` as an fp-ts `State` action, for use with `traverseArray` and the like. */
export const stepAction =
  <T, K, V>(machine: WindowMachine<T, K, V>) =>
  (event: MachineEvent<T>): State<MachineState, StepOutput<T, K, V>> =>
  (before) => {
    const { state, ...output } = machine.step(before, event);
    return [output, state];
  };

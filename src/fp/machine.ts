import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type { State } from 'fp-ts/lib/State.js';
import type { Pane } from '../logics/windows/pane.js';
import type { Machine, MachineEvent, MachineState, StepOutput } from '../machine/step.js';
import { sumResults, type TriggerResult } from '../triggers/trigger-result.js';

/** Trigger results as an fp-ts `Monoid`: a sum fires if any part does, and purges if any part does. */
export const triggerResultMonoid: Monoid<TriggerResult> = { empty: 'CONTINUE', concat: sumResults };

/** `machine.step` as an fp-ts `State` action, for use with `traverseArray` and the like. */
export const stepAction =
  <T, K, V, Out = Pane<K, V>>(machine: Machine<T, K, Out>) =>
  (event: MachineEvent<T>): State<MachineState, StepOutput<T, K, V, Out>> =>
  (before) => {
    const { state, ...output } = machine.step(before, event);
    return [output, state];
  };

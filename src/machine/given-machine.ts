import { checkPart } from '../options/checks.js';
import type { Blueprint } from './blueprint.js';
import type { Machine } from './step.js';

// What a host or a snapshot needs of a machine that a user passes in.

export function checkMachine<T, K, Out>(caller: string, machine: Machine<T, K, Out>): Machine<T, K, Out> {
  checkPart(caller, 'machine', machine, 'step', 'createWindowMachine(options)');
  return machine;
}

/** What a host needs to run a user's machine live, with the name of a part that needs the processing clock, if any. */
export function blueprintOf<T, K, Out>(
  caller: string,
  machine: Machine<T, K, Out>,
): Blueprint & { readonly needsProcessingTime: string | undefined } {
  const { blueprint, config } = checkMachine(caller, machine);
  const { watermark, logic } = config;
  const needsProcessingTime = watermark
    ? (watermark.needsProcessingTime ?? logic.needsProcessingTime)
    : "timeDomain: 'processing'";
  return { ...blueprint, needsProcessingTime };
}

import { type Either, map } from 'fp-ts/lib/Either.js';
import type { Config } from '../engine/config.js';
import { conceal, type MachineState, reveal, type WindowMachine } from '../machine/machine.js';
import { startRun } from '../engine/run.js';
import { checkPart } from '../options/checks.js';
import type { SnapshotError } from './error.js';
import { restore } from './restore.js';
import { save } from './save.js';

function configOf<T, K, V>(caller: string, machine: WindowMachine<T, K, V>): Config {
  checkPart(caller, 'machine', machine, 'step', 'createWindowMachine(options)');
  return machine.config;
}

/**
 * Writes a state as text that this and every later release can open.
 *
 * @throws If the state holds a value that would not come back as it was, such as a function or a class instance.
 */
export const encodeSnapshot = <T, K, V>(machine: WindowMachine<T, K, V>, state: MachineState): string =>
  save(startRun(configOf('encodeSnapshot', machine), reveal('encodeSnapshot', state)));

/**
 * Reads the text of `encodeSnapshot` or `withSnapshots`. The result is an fp-ts `Either`:
 * `{ _tag: 'Right', right: state }`, or `{ _tag: 'Left', left: error }`.
 */
export const decodeSnapshot = <T, K, V>(
  machine: WindowMachine<T, K, V>,
  text: string,
): Either<SnapshotError, MachineState> => map(conceal)(restore(configOf('decodeSnapshot', machine), text));

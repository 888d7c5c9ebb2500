import { chain, type Either, isLeft, left, right } from 'fp-ts/lib/Either.js';
import { nativeCollections } from '../collections/native.js';
import type { Config } from '../kernel/config.js';
import type { Outlet } from '../kernel/output.js';
import { emptyState, type State } from '../kernel/state.js';
import type { Pane } from '../logics/windows/pane.js';
import { type SnapshotError, snapshotError } from '../snapshots/error.js';
import { restore, type Restored } from '../snapshots/restore.js';
import { save } from '../snapshots/save.js';
import { type Blueprint, configure } from './blueprint.js';
import { checkMachine } from './given-machine.js';
import { LiveMachine } from './live.js';
import { conceal, type Machine, type MachineState, reveal } from './step.js';

/** Kept apart from `LiveMachine`, so that only those who save bundle the serialiser. */
export class SavingMachine extends LiveMachine {
  constructor(
    config: Config,
    state: State,
    outlet: Outlet,
    /** What the host gave to the `save` that this machine started from. */
    readonly hostState: unknown,
  ) {
    super(config, state, outlet);
  }

  /** The key of the last element that was valid. */
  lastKey(): unknown {
    return this.run.incoming.key;
  }

  /** Only between events, and while it `isConsistent`. */
  save(hostState?: unknown): string {
    return save(this.run.config, this.run.state, hostState);
  }
}

/** Starts from the text, or empty without one. Throws a `SnapshotError` if the text does not open. */
export function resumeMachine(blueprint: Blueprint, outlet: Outlet, text: string | undefined): SavingMachine {
  const config = configure(blueprint, nativeCollections);
  const opened = text === undefined ? undefined : restore(config, text);
  if (opened && isLeft(opened)) throw opened.left;
  const state = opened?.right.state ?? emptyState(config.parts);
  // Nothing waits on the stored clock, which may have been wrong, so the host's own time counts again.
  if (!state.open && state.processing.next === Infinity) state.processing.time = -Infinity;
  return new SavingMachine(config, state, outlet, opened?.right.host);
}

const configOf = <T, K, Out>(caller: string, machine: Machine<T, K, Out>): Config =>
  checkMachine(caller, machine).config;

/**
 * Writes a state as text that this and every later release can open.
 *
 * @throws If the state holds a value that would not come back as it was, such as a function or a class instance.
 */
export const encodeSnapshot = <T, K, V, Out = Pane<K, V>>(machine: Machine<T, K, Out>, state: MachineState): string =>
  save(configOf('encodeSnapshot', machine), reveal('encodeSnapshot', state));

/** A state has no place for panes that wait, and they must not be lost in silence. */
const withoutHost = ({ state, host }: Restored): Either<SnapshotError, MachineState> =>
  host === undefined
    ? right(conceal(state))
    : left(snapshotError('mismatch', 'the snapshot holds undelivered panes; restore it with withSnapshots'));

/**
 * Reads the text of `encodeSnapshot` or `withSnapshots`. The result is an fp-ts `Either`:
 * `{ _tag: 'Right', right: state }`, or `{ _tag: 'Left', left: error }`.
 */
export const decodeSnapshot = <T, K, V, Out = Pane<K, V>>(
  machine: Machine<T, K, Out>,
  text: string,
): Either<SnapshotError, MachineState> => chain(withoutHost)(restore(configOf('decodeSnapshot', machine), text));

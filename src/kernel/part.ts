import type { OverState } from '../options/over-state.js';
import type { Run } from './run.js';

/** State that a logic or a watermark keeps for itself, as plain data in `state.parts[name]`. */
export interface Part<Own = unknown, Saved = unknown, R extends Run = Run> {
  /** Snapshots hold it too, so it must never change. */
  readonly name: string;
  readonly empty: () => Own;
  /** A copy for the next edition. Trees, tables and records with an `edition` need no copying. */
  readonly copy: OverState<[own: Own], Own>;
  /** What a snapshot holds of it. It changes nothing. */
  readonly save?: OverState<[run: R], Saved>;
  /** Runs once the clocks are back. `saved` is absent if the machine that saved had no such part. */
  readonly restore?: OverState<[run: R, saved: Saved | undefined], void>;
}

/** Thrown while restoring, by a part that cannot go on from what was saved. */
export function mismatch(what: string, saved: string, here: string): never {
  const message = `the snapshot's ${what} is ${saved}, but here it is ${here}; use the same`;
  throw Object.assign(new Error(message), { name: 'Mismatch' });
}

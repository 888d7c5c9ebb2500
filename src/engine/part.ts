import type { OverState } from '../options/over-state.js';
import type { Run } from './run.js';

/** State that a store, a watermark or contents keep for themselves, as plain data in `state.parts[name]`. */
export interface Part<Own = unknown, Saved = unknown> {
  /** Snapshots hold it too, so it must never change. */
  readonly name: string;
  readonly empty: () => Own;
  /** A copy for the next edition. Trees, tables and records with an `edition` need no copying. */
  readonly copy: OverState<[own: Own], Own>;
  /** What a snapshot must hold beyond the store's cells. It changes nothing. */
  readonly save?: (run: Run) => Saved;
  /** Runs once the clocks and cells are back. `saved` is absent if the machine that saved had no such part. */
  readonly restore?: OverState<[run: Run, saved: Saved | undefined], void>;
}

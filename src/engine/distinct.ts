import type { Part } from './part.js';
import type { Incoming, Run } from './run.js';
import type { Cell } from './state.js';

/** Knows which ids the open cells took. */
export interface Distinct {
  readonly parts: readonly Part[];
  /** Gives `incoming.id`, or rejects the element. */
  readonly idOf: (element: unknown) => unknown;
  readonly isRepeat: (run: Run, incoming: Incoming) => boolean;
  readonly remember: (run: Run, cell: Cell, id: unknown) => void;
  /** Moves the ids of a cell that is about to go into another of its key. Both must be the run's own. */
  readonly handOver: (run: Run, from: Cell, into: Cell) => void;
  readonly forget: (run: Run, cell: Cell) => void;
}

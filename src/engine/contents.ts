import type { Run } from './run.js';
import type { Cell } from './state.js';

/** How a cell holds its elements: folded into an accumulator, or in a list. Keeps `contents` and `count` in step. */
export interface Contents {
  readonly keepsElements: boolean;
  readonly add: (run: Run, cell: Cell, element: unknown, timestamp: number) => void;
  /** Contents that can be added to with no effect on the original. */
  readonly copy: (contents: unknown) => unknown;
  /** The value of a pane, which later elements will not change. The cell is not empty. */
  readonly read: (run: Run, cell: Cell) => unknown;
  readonly evictBefore?: (run: Run, cell: Cell) => void;
  readonly evictAfter?: (run: Run, cell: Cell) => void;
  /** The contents are about to be dropped. */
  readonly release?: (run: Run, cell: Cell) => void;
}

import type { Part } from './part.js';
import type { Incoming, Run } from './run.js';
import type { SavedHolding } from './saved.js';
import type { Cell } from './state.js';

/** How a cell holds its elements: folded into an accumulator, or in a list. Keeps `contents` and `count` in step. */
export interface Contents {
  readonly parts: readonly Part[];
  readonly keepsElements: boolean;
  /** Gives `incoming.selected`, or rejects the element, before it touches any window. */
  readonly select: (element: unknown) => unknown;
  readonly add: (run: Run, cell: Cell, incoming: Incoming) => void;
  /** Contents that can be added to with no effect on the original. */
  readonly copy: (contents: unknown) => unknown;
  /** The value of a pane, which later elements will not change. The cell is not empty. */
  readonly read: (run: Run, cell: Cell) => unknown;
  readonly save: (run: Run, cell: Cell) => SavedHolding;
}

/** The evictor's two stages of a firing. */
export interface Eviction {
  readonly before: ((run: Run, cell: Cell) => void) | undefined;
  readonly after: ((run: Run, cell: Cell) => void) | undefined;
}

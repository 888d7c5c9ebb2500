import type { Part } from '../../kernel/part.js';
import type { Incoming } from '../../kernel/run.js';
import type { OverState } from '../../options/over-state.js';
import type { Cell, CellRun } from './cell.js';
import type { SavedElements } from './saved.js';

/** How a cell holds its elements: folded into an accumulator, or in a list. Keeps `contents` and `count` in step. */
export interface Contents {
  readonly parts: readonly Part[];
  readonly keepsElements: boolean;
  /** Gives `incoming.selected`, or rejects the element, before it touches any window. */
  readonly select: (element: unknown) => unknown;
  readonly add: OverState<[run: CellRun, cell: Cell, incoming: Incoming], void>;
  /** Contents that can be added to with no effect on the original. */
  readonly copy: (contents: unknown) => unknown;
  /** The value of a pane, which later elements will not change. The cell is not empty. */
  readonly read: (run: CellRun, cell: Cell) => unknown;
  readonly save: (run: CellRun, cell: Cell) => SavedElements;
}

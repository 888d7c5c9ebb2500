import type { Run } from './run.js';
import type { Cell } from './state.js';

/** Bounds the spares by what is open, so that a burst of keys leaves nothing behind. */
const SPARES_PER_OPEN_WINDOW = 4;

/**
 * Keeps cells that nothing refers to any more, for `openCell` to use again. A cell lives long enough to reach the old
 * heap, where a new one costs fresh memory; with many keys that is more than all the rest of its work.
 */
export function keepAsSpares({ spareCells, state }: Run, cells: readonly Cell[]): void {
  if (!spareCells) return;
  for (const cell of cells) {
    cell.contents = cell.triggerState = undefined;
    spareCells.push(cell);
  }
  const most = SPARES_PER_OPEN_WINDOW * state.openWindows;
  if (spareCells.length > most) spareCells.length = most;
}

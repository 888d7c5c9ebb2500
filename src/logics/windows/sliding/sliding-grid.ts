import type { Grid } from '../../../time/grid.js';
import { alignDown, type TimeWindow } from '../../../time/time-window.js';

export interface SlidingGrid extends Grid {
  /**
   * The start of a later window, within this one or at its end, and the same for as many windows in a row as can be.
   * It depends on the window alone, so that sums are grouped, and rounded, the same way after a restore.
   */
  readonly pivotOf: (window: TimeWindow) => number;
}

export function slidingGrid(size: number, slide: number, offset: number): SlidingGrid {
  const startingAt = (start: number): TimeWindow => ({ start, end: start + size });
  const span = size - (size % slide);
  return {
    firstEndingAfter: (time) => startingAt(alignDown(time - size, slide, offset) + slide),
    lastStartingBy: (time) => startingAt(alignDown(time, slide, offset)),
    next: (window) => startingAt(window.start + slide),
    pivotOf: ({ start }) => alignDown(start, span, offset) + span,
    sliceAt(time) {
      const start = alignDown(time, slide, offset);
      const cut = start + (size % slide);
      return time < cut ? { start, end: cut } : { start: cut, end: start + slide };
    },
  };
}

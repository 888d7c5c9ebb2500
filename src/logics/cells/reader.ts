import { lastStartedBy } from '../../time/by-start.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Cell, CellRun } from './cell.js';

export interface ViewCell extends Cell {
  /** It took an element since it was last read. */
  hasChanged: boolean;
}

/** How much reading a step may still do. It is counted and not timed, so that it is the same on every host. */
export interface Budget {
  left: number;
}

/** Contents that are an object, such as a histogram, may be far more work than a number. */
export function charge(budget: Budget, contents: unknown): void {
  budget.left -= typeof contents === 'object' ? 50 : 1;
}

/** Works out windows' values from one key's cells, sorted by start, for a view that reads windows in any order. */
export interface Reader {
  /** Whether a cell is a slice that overlapping windows share, rather than a window. */
  readonly isSliced: boolean;
  /** Gives `blank` for an empty window. */
  readonly read: (
    run: CellRun,
    cells: readonly ViewCell[],
    window: TimeWindow,
    blank: unknown,
    budget: Budget,
  ) => unknown;
  /** Comes before any reading, with the index of the first cell that may have changed. */
  readonly notice?: (cells: readonly ViewCell[], from: number) => void;
}

export const wholeWindows: Reader = {
  isSliced: false,
  read(run, cells, { start }, blank, budget) {
    const cell = lastStartedBy(cells, start);
    if (cell?.window.start !== start) return blank;
    charge(budget, cell.contents);
    return run.config.contents.read(run, cell);
  },
};

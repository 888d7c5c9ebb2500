import { lastStartedBy } from '../../time/by-start.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Cell, CellRun } from './cell.js';

export interface ViewCell extends Cell {
  /** It took an element since it was last read. */
  hasChanged: boolean;
}

/** Works out windows' values from one key's cells, sorted by start, for a view that reads windows in any order. */
export interface Reader {
  /** Whether a cell is a slice that overlapping windows share, rather than a window. */
  readonly isSliced: boolean;
  /** Gives `blank` for an empty window. */
  readonly read: (run: CellRun, cells: readonly ViewCell[], window: TimeWindow, blank: unknown) => unknown;
  /** Comes before any reading, with the index of the first cell that may have changed. */
  readonly notice?: (cells: readonly ViewCell[], from: number) => void;
}

export const wholeWindows: Reader = {
  isSliced: false,
  read(run, cells, { start }, blank) {
    const cell = lastStartedBy(cells, start);
    return cell?.window.start === start ? run.config.contents.read(run, cell) : blank;
  },
};

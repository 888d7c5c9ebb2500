import type { Order } from '../collections/tree.js';
import type { UnfiredWindow } from './pane.js';
import type { Run } from './run.js';
import type { Alarm, Cell } from './state.js';

/** Where cells live and how their deadlines are kept. What happens to a cell is the same in every store. */
export interface Store {
  /** By time, then by what a snapshot keeps, so that a restored run emits in the same order. */
  readonly alarmOrder: Order<Alarm>;
  /** Puts the element into its windows, and says whether any took it. */
  readonly place: (run: Run, element: unknown, timestamp: number, key: unknown) => boolean;
  readonly onDeadline: (run: Run, alarm: Alarm) => void;
  /** The cell at this address, which must exist, as the run's own. */
  readonly cellOf: (run: Run, address: Pick<Cell, 'key' | 'window'>) => Cell;
  /** Adds a new cell. */
  readonly add: (run: Run, cell: Cell) => void;
  readonly remove: (run: Run, cell: Cell) => void;
  /** Every cell, by window and then by arrival. They are not the run's own. */
  readonly cells: (run: Run) => Cell[];
  /** Sorts a flat list of elements, where merges leave it out of order. */
  readonly inArrivalOrder?: (flat: readonly unknown[]) => readonly unknown[];
  /** Makes sure that the first alarm is a true one, where alarms are moved lazily. */
  readonly settle?: (run: Run) => void;
  /** Gives every window its own cells, where windows share slices. */
  readonly unshare?: (run: Run) => void;
  /** Adds restored slices. */
  readonly addSlices?: (run: Run, slices: readonly Cell[]) => void;
  /** Reports, or counts into `cells`, what is unfired in slices. It calls no aggregate, and the run cannot go on. */
  readonly abandon?: (run: Run, report: (unfired: UnfiredWindow<unknown>) => void) => void;
}

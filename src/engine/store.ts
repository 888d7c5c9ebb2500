import type { Order } from '../collections/tree.js';
import type { UnfiredWindow } from './pane.js';
import type { Part } from './part.js';
import type { Incoming, Run } from './run.js';
import type { Address, Alarm, Cell } from './state.js';

/** Where cells live and how their deadlines are kept. What happens to a cell is the same in every store. */
export interface Store {
  readonly parts: readonly Part[];
  /** By time, then by what a snapshot keeps, so that a restored run emits in the same order. */
  readonly alarmOrder: Order<Alarm>;
  /** Puts the element into its windows, and says whether any took it. It may reject it, before any change. */
  readonly place: (run: Run, incoming: Incoming) => boolean;
  /** An alarm that the store set has come. */
  readonly onAlarm: (run: Run, alarm: Alarm) => void;
  /** The cell at this address, if there is one, as the run's own. */
  readonly cellAt: (run: Run, address: Address) => Cell | undefined;
  readonly add: (run: Run, cell: Cell) => void;
  readonly remove: (run: Run, cell: Cell) => void;
  /** Every cell, in any order. They are not the run's own. */
  readonly cells: (run: Run) => Cell[];
  /** What no pane has covered. It calls no user code, and the run need not be able to go on. */
  readonly unfired: (run: Run) => UnfiredWindow<unknown>[];
  /** For a store that puts work off: gives every window its cells. */
  readonly beforeFlush?: (run: Run) => void;
  /** For a store that puts work off: makes sure that the first alarm is a true one. */
  readonly settle?: (run: Run) => void;
}

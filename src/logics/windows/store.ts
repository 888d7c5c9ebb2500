import type { Order } from '../../collections/tree.js';
import type { Address, Unfired } from '../../kernel/output.js';
import type { Part } from '../../kernel/part.js';
import type { Incoming } from '../../kernel/run.js';
import type { WindowRun } from './run.js';
import type { WindowAlarm, WindowCell } from './state.js';

/** Where cells live and how their deadlines are kept. What happens to a cell is the same in every store. */
export interface Store {
  readonly parts: readonly Part[];
  /** By time, then by what a snapshot keeps, so that a restored run emits in the same order. */
  readonly alarmOrder: Order<WindowAlarm>;
  /** Puts the element into its windows, and says whether any took it. It may reject it, before any change. */
  readonly place: (run: WindowRun, incoming: Incoming) => boolean;
  /** An alarm that the store set has come. */
  readonly onAlarm: (run: WindowRun, alarm: WindowAlarm) => void;
  /** The cell at this address, if there is one, as the run's own. */
  readonly cellAt: (run: WindowRun, address: Address) => WindowCell | undefined;
  readonly add: (run: WindowRun, cell: WindowCell) => void;
  readonly remove: (run: WindowRun, cell: WindowCell) => void;
  /** Every cell, in any order. They are not the run's own. */
  readonly cells: (run: WindowRun) => WindowCell[];
  /** What no pane has covered. It calls no user code, and the run need not be able to go on. */
  readonly unfired: (run: WindowRun) => Iterable<Unfired<unknown>>;
  /** For a store that puts work off: gives every window its cells. */
  readonly beforeFlush?: (run: WindowRun) => void;
  /** For a store that puts work off: makes sure that the first alarm is a true one. */
  readonly settle?: (run: WindowRun) => void;
}

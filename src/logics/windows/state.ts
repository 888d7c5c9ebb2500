import type { List } from '../../collections/collections.js';
import type { Tree } from '../../collections/tree.js';
import type { Address } from '../../kernel/output.js';
import type { Part } from '../../kernel/part.js';
import type { Run } from '../../kernel/run.js';
import type { Alarm } from '../../kernel/state.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Cell } from '../cells/cell.js';
import type { WaitingPane } from './output.js';

/** A window's end, its closing, or both at once. */
export interface Deadline {
  readonly time: number;
  readonly due: 'end' | 'closing' | 'endAndClosing';
}

/**
 * A reason to come back: a deadline, a trigger's timer, a look at sessions, a window that may be empty, or the next
 * pane of a key's readings. It holds no cell, since cells get copied.
 */
export interface WindowAlarm extends Alarm, Address {
  readonly due: Deadline['due'] | 'timer' | 'checkup' | 'emptyWindow' | 'meter';
  /** The cell's `arrival`, or `SHARED`. */
  readonly arrival: number;
}

/** The `arrival` of an alarm that is for many cells. */
export const SHARED = -1;

/** One key's window. It is freed when the window closes. */
export interface WindowCell extends Cell {
  readonly edition: number;
  /** Elements that came since the last firing or purge. A merge adds them up. */
  unfired: number;
  /** A purge keeps it; a merge takes what `onMerge` gives. */
  triggerState: unknown;
  /** The trigger's pending timers. A merge clears them. */
  timers: Tree<WindowAlarm>;
  /** Absent until the first pane. A merge keeps only what is to be replaced. */
  history: History | undefined;
  /** For a session: the time of its check-up, or of its own alarm. */
  alarmTime: number;
}

export interface History {
  /** Panes emitted under the present bounds. */
  panes: number;
  /** Whether one was on time or late, after which none is on time. */
  pastEnd: boolean;
  /** Where windows merge: those under which the present contents were last emitted; a purge empties it. */
  shownAs: readonly TimeWindow[];
  /** Within a step: the latest pane, while it may yet turn out to be final. */
  waiting: WaitingPane | undefined;
}

/** What is known of all windows together. */
interface Overview {
  /** Windows that end by this time closed before a restore, and stay closed under a longer `allowedLateness`. */
  closedUpTo: number;
  /** Where elements have gone since the last flush, while that is cheaper than a look at every cell. */
  touched: { readonly addresses: List<unknown>; readonly count: number } | undefined;
}

export const overview: Part<Overview> = {
  name: 'overview',
  empty: () => ({ closedUpTo: -Infinity, touched: undefined }),
  copy: ({ closedUpTo, touched }) => ({ closedUpTo, touched }),
};

export const overviewOf = ({ state }: Run): Overview => state.parts.overview as Overview;

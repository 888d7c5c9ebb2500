import type { Table } from '../collections/collections.js';
import type { Owner, Tree } from '../collections/tree.js';
import type { Lane } from '../windows/sliding/lane.js';
import type { TimeDomain } from '../time/domain.js';
import type { Partitions } from '../watermarks/partitions.js';
import type { TimeWindow } from '../time/time-window.js';

/**
 * All that a machine remembers, as plain data.
 *
 * A record with an `edition` may be changed only while that equals the state's. The pure `step` starts a new
 * edition, so it copies each record before its first change; an operator keeps one edition and copies nothing.
 */
export interface State extends Owner {
  /** Its time is the watermark. */
  readonly event: Clock;
  readonly processing: Clock;
  /** Elements seen, which numbers them in order of arrival. */
  arrivals: number;
  /** Panes emitted, which lets a window find its last pane among those of the current step. */
  panes: number;
  /** Cells held, for `limits.openWindows`. */
  openWindows: number;
  /** Elements held in cells, for `limits.bufferedElements`. */
  buffered: number;
  /** Their timestamps are stored less this. It is chosen afresh when none is held. */
  origin: number;
  /** Windows that keys share: every kind but sessions. */
  windows: Tree<Group>;
  /** Each key's latest session, and those before it. A key goes with its last session. */
  latestSessions?: Table<Cell>;
  earlierSessions?: Table<Tree<Cell>>;
  /** Sessions by the time of their check-up, and then by arrival. A check-up goes with its last session. */
  checkups?: Table<Table<Cell>>;
  /** The stretches of time that sliding windows share. One goes when its last window has ended. */
  slices?: Tree<Group>;
  /** Those cells of `slices` that changed after `lanes` took them in. */
  changedSlices?: Tree<Group>;
  /** Running totals over `slices`: a cache, which can be dropped at any time. */
  lanes?: { readonly byKey: Table<Lane>; readonly lastWindow: TimeWindow } | undefined;
  /** Under `idleAfter`: when the last element came, and the event time from which a silence counts on. */
  lastActivity?: { readonly processingTime: number; readonly watermark: number } | undefined;
  /** Under `partition`. */
  partitions?: Partitions;
}

export type Writable<R> = { -readonly [F in keyof R]: R[F] };

export interface Clock {
  time: number;
  alarms: Tree<Alarm>;
  /** The time of the first alarm, or Infinity. Kept here because every element asks. */
  next: number;
}

/** A reason to come back to a window. It names its cell rather than holding it, since cells get copied. */
export interface Alarm {
  readonly domain: TimeDomain;
  readonly time: number;
  readonly window: TimeWindow;
  readonly key: unknown;
  /** The cell's `arrival`, or -1 for an alarm that cells share. */
  readonly arrival: number;
  /** True for the window's end or closing, false for a trigger's timer. */
  readonly isDeadline: boolean;
}

/** A window with the cells of all its keys. It goes with its last cell. */
export interface Group {
  readonly edition: number;
  readonly window: TimeWindow;
  cells: Table<Cell>;
}

/** One key's window. It is freed when the window closes. */
export interface Cell {
  readonly edition: number;
  readonly key: unknown;
  /** A merge widens it. */
  window: TimeWindow;
  /** The number of its first element, which orders keys. A merge keeps the lowest. */
  readonly arrival: number;
  /** An accumulator or a list of elements, meaningful while `count` is above 0. A purge frees it. */
  contents: unknown;
  /** Elements behind `contents`. A merge adds them up. */
  count: number;
  /** Elements that came since the last firing or purge. A merge adds them up. */
  unfired: number;
  /** A purge keeps it; a merge takes what `onMerge` gives. */
  triggerState: unknown;
  /** The trigger's pending timers. A merge clears them. */
  timers: Tree<Alarm>;
  /** Absent until the first pane. A merge keeps only what is to be replaced. */
  history: History | undefined;
  /** Sessions only: the time of its alarm or check-up, which may be before its true deadline. */
  deadline: number;
}

/** It belongs to its cell, and is copied with it. */
export interface History {
  /** Panes emitted under the present bounds. */
  panes: number;
  /** `State.panes` when the last one was emitted, or -1. */
  lastPane: number;
  /** Whether one was on time or late, after which none is on time. */
  pastEnd: boolean;
  /** The windows under which the present contents were last emitted; a purge empties it. */
  shownAs: readonly TimeWindow[];
}

const stoppedClock = (): Clock => ({ time: -Infinity, alarms: undefined, next: Infinity });

export const emptyState = (): State => ({
  edition: 0,
  seed: 0,
  event: stoppedClock(),
  processing: stoppedClock(),
  arrivals: 0,
  panes: 0,
  openWindows: 0,
  buffered: 0,
  origin: 0,
  windows: undefined,
});

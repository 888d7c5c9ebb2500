import type { List, Table } from '../collections/collections.js';
import type { Owner, Tree } from '../collections/tree.js';
import type { TimeDomain } from '../time/domain.js';
import type { TimeWindow } from '../time/time-window.js';
import type { WaitingPane } from './output.js';
import type { Part } from './part.js';

/**
 * All that a machine remembers, as plain data. Two rules say who may change what.
 *
 * 1. A record with an `edition`, and what it alone refers to, may be changed only while that is the state's edition.
 *    The pure `step` starts a new edition, so it copies a record before its first change; a live machine keeps one
 *    edition and copies nothing.
 * 2. No window of the state is shown to users. Panes, reports and callbacks get a `copyWindow`.
 */
export interface State extends Owner {
  /** Its time is the watermark. */
  readonly event: Clock;
  readonly processing: Clock;
  /** Elements seen, which numbers them in order of arrival. */
  arrivals: number;
  /** Cells held, for `limits.openWindows`. */
  openWindows: number;
  /** Elements held in cells, for `limits.bufferedElements`. */
  buffered: number;
  /** Windows that end by this time closed before a restore, and stay closed under a longer `allowedLateness`. */
  closedUpTo: number;
  /** What the host has told to stand still. It is no part of a snapshot. */
  hold: Hold;
  /** Where the watermark would be if it were not held. */
  heldBack: number;
  /** Where elements have gone since the last flush, while that is cheaper than a look at every cell. */
  touched: { readonly addresses: List<unknown>; readonly count: number } | undefined;
  /** Each part's own state, under its name. */
  readonly parts: Record<string, unknown>;
}

/** The watermark altogether, or only its moves while nothing arrives. */
export type Hold = 'watermark' | 'idleness' | undefined;

export type Writable<R> = { -readonly [F in keyof R]: R[F] };

export interface Clock {
  time: number;
  alarms: Tree<Alarm>;
  /** The time of the first alarm, or Infinity. Kept here because every element asks. */
  next: number;
}

/** Which cell is meant. It holds none, since cells get copied. */
export interface Address {
  readonly key: unknown;
  readonly window: TimeWindow;
}

/** A window's end, its closing, or both at once. */
export interface Deadline {
  readonly time: number;
  readonly due: 'end' | 'closing' | 'endAndClosing';
}

/** A reason to come back: a deadline, a trigger's timer, or a review that a store asked for. */
export interface Alarm extends Address {
  readonly domain: TimeDomain;
  readonly time: number;
  readonly due: Deadline['due'] | 'timer' | 'review';
  /** The cell's `arrival`, or `SHARED`. */
  readonly arrival: number;
}

/** The `arrival` of an alarm that is for many cells. */
export const SHARED = -1;

/** One key's window. It is freed when the window closes. */
export interface Cell extends Address {
  readonly edition: number;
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
  /** Under `distinctBy`: the ids that it took. A purge keeps them; a merge joins them. */
  ids: Table<unknown>;
  /** A number of the store's own. */
  mark: number;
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

const stoppedClock = (): Clock => ({ time: -Infinity, alarms: undefined, next: Infinity });

export const emptyState = (parts: readonly Part[]): State => ({
  edition: 0,
  seed: 0,
  event: stoppedClock(),
  processing: stoppedClock(),
  arrivals: 0,
  openWindows: 0,
  buffered: 0,
  closedUpTo: -Infinity,
  hold: undefined,
  heldBack: -Infinity,
  touched: undefined,
  parts: Object.fromEntries(parts.map((part) => [part.name, part.empty()])),
});

const copyClock = ({ time, alarms, next }: Clock): Clock => ({ time, alarms, next });

/** A state that can be changed with no effect on this one. Spreading it would make a step four times slower. */
export function nextEdition(state: State, parts: readonly Part[]): State {
  const copies: State['parts'] = {};
  for (const part of parts) copies[part.name] = part.copy(state.parts[part.name] ?? part.empty());
  return {
    edition: state.edition + 1,
    seed: state.seed,
    event: copyClock(state.event),
    processing: copyClock(state.processing),
    arrivals: state.arrivals,
    openWindows: state.openWindows,
    buffered: state.buffered,
    closedUpTo: state.closedUpTo,
    hold: state.hold,
    heldBack: state.heldBack,
    touched: state.touched,
    parts: copies,
  };
}

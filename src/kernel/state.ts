import type { Owner, Tree } from '../collections/tree.js';
import type { TimeDomain } from '../time/domain.js';
import type { Part } from './part.js';

/**
 * All that a machine remembers, as plain data. Two rules say who may change what.
 *
 * 1. A record with an `edition`, and what it alone refers to, may be changed only while that is the state's edition.
 *    The pure `step` starts a new edition, so it copies a record before its first change; a live machine keeps one
 *    edition and copies nothing.
 * 2. No record of the state is shown to users. Outputs, reports and callbacks get copies.
 */
export interface State extends Owner {
  /** Its time is the watermark. */
  readonly event: Clock;
  readonly processing: Clock;
  /** Grows with each element, which numbers them in order of arrival. */
  arrivals: number;
  /** What the logic has open, such as windows or keys, for `limits.openWindows`. */
  open: number;
  /** Elements and ids held, for `limits.bufferedElements`. */
  buffered: number;
  /** What the host has told to stand still. It is no part of a snapshot. */
  hold: Hold;
  /** Where the watermark would be if it were not held. */
  heldBack: number;
  /** The timestamp of the first element that waits for its turn, or Infinity. */
  firstQueued: number;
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

/** A time at which a logic wants to be called. The logic adds the fields that tell it why. */
export interface Alarm {
  readonly domain: TimeDomain;
  readonly time: number;
}

/** The watermark at which something is next due: an alarm, or an element that waits. */
export const nextDue = ({ event, firstQueued }: State): number => Math.min(event.next, firstQueued);

const stoppedClock = (): Clock => ({ time: -Infinity, alarms: undefined, next: Infinity });

export const emptyState = (parts: readonly Part[]): State => ({
  edition: 0,
  seed: 0,
  event: stoppedClock(),
  processing: stoppedClock(),
  arrivals: 0,
  open: 0,
  buffered: 0,
  hold: undefined,
  heldBack: -Infinity,
  firstQueued: Infinity,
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
    open: state.open,
    buffered: state.buffered,
    hold: state.hold,
    heldBack: state.heldBack,
    firstQueued: state.firstQueued,
    parts: copies,
  };
}

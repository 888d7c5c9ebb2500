import { first, insert, items, type Owner, remove, type Tree, within } from '../../../collections/tree.js';
import { otherSide, type SideName, sideOf, valueOf } from '../../../input/side.js';
import { compareTies, type Tie } from '../../../input/tie.js';
import { checkChoice, refuse } from '../../../options/checks.js';
import { type Duration, toMillis } from '../../../options/duration.js';
import { endedBefore, SIDE_NAMES } from '../../../watermarks/sides/state.js';
import type { Rule, RuleContext } from '../rule.js';

export type Unmatched = SideName | 'both';

/** Which elements make a pair: `left − before ≤ right ≤ left + after`. Give at least one of the two. */
export interface Interval<U extends Unmatched = Unmatched> {
  /** How much older than the left element the right one may be. Default 0. */
  readonly before?: Duration;
  /** How much newer it may be. Default 0. */
  readonly after?: Duration;
  /** The side whose elements are emitted even if they find no partner. Default: neither. */
  readonly unmatched?: U | undefined;
}

interface Result<K, Outcome> {
  readonly key: K;
  /** A pair's later timestamp. Otherwise the deadline, or the time at which input stopped. */
  readonly time: number;
  readonly outcome: Outcome;
}

type Alone<K> = Result<K, 'timedOut'> | Result<K, 'unfinished'>;

/** A pair or, on the sides `U`, an element that found no partner. */
export type Joined<K, L, R, U extends Unmatched = never> =
  | (Result<K, 'matched'> & { readonly left: L; readonly right: R })
  | (U extends 'left' | 'both' ? Alone<K> & { readonly left: L; readonly right?: undefined } : never)
  | (U extends 'right' | 'both' ? Alone<K> & { readonly left?: undefined; readonly right: R } : never);

/** Snapshots hold a sorted list of these for each side, so every later release must read it. */
interface SavedElement {
  readonly value: unknown;
  readonly timestamp: number;
  readonly hasPartner: boolean;
}

/** An element that may still find a partner. It goes at its deadline. */
interface Held extends SavedElement {
  readonly tie: Tie;
  readonly arrival: number;
}

interface BothSides extends Record<SideName, Tree<Held>> {
  size: number;
}

export const INTERVAL_OPTIONS = ['before', 'after', 'unmatched'];

const NOTHING: Readonly<BothSides> = { left: undefined, right: undefined, size: 0 };

// Spreading would make the join several times slower.
const copy = ({ left, right, size }: BothSides): BothSides => ({ left, right, size });
const paired = ({ value, timestamp, tie, arrival }: Held): Held => ({
  value,
  timestamp,
  hasPartner: true,
  tie,
  arrival,
});

const inOrder = (a: Held, b: Held): number =>
  a.timestamp - b.timestamp || compareTies(a.tie, b.tie) || a.arrival - b.arrival;

function hold(state: BothSides, side: SideName, held: Held, owner: Owner): void {
  state[side] = insert(state[side], held, inOrder, owner);
  state.size++;
}

const saveSide = (side: Tree<Held>): SavedElement[] =>
  items(side).map(({ value, timestamp, hasPartner }) => ({ value, timestamp, hasPartner }));

function checkInterval(caller: string, { before, after, unmatched }: Interval): Record<SideName, number> {
  if (before === undefined && after === undefined)
    refuse(caller, 'after', after, "say how far apart a pair may be, with before, after or both, as in after: '10m'");
  checkChoice(caller, 'unmatched', unmatched, ['left', 'right', 'both']);
  return { left: toMillis(caller, 'after', after ?? 0, 0), right: toMillis(caller, 'before', before ?? 0, 0) };
}

/** It takes elements as they arrive, in any order. */
export function intervalRule(caller: string, interval: Interval, tieOf: (element: unknown) => Tie): Rule<BothSides> {
  /** How much newer than an element of each side its partner may be. */
  const reach = checkInterval(caller, interval);
  const { unmatched } = interval;

  const deadlineOf = (side: SideName, held: Held | undefined): number =>
    held ? held.timestamp + reach[side] + 1 : Infinity;

  function reportAlone(side: SideName, held: Held, outcome: string, time: number, { key, emit }: RuleContext): void {
    if (!held.hasPartner && (unmatched === side || unmatched === 'both'))
      emit({ key, time, outcome, [side]: held.value }, 1, time);
  }

  return {
    name: 'join',
    onElement(before = NOTHING, element, { key, time: timestamp, emit, owner }) {
      const state = copy(before);
      const side = sideOf(element);
      const other = otherSide(side);
      const value = valueOf(element);
      const tie = tieOf(element);
      const earliest = timestamp - reach[other];
      const latest = timestamp + reach[side];
      const partners = within(state[other], (held) =>
        held.timestamp < earliest ? -1 : Number(held.timestamp > latest),
      );
      let hasPartner = false;
      for (const partner of partners) {
        const time = Math.max(timestamp, partner.timestamp);
        const left = side === 'left' ? value : partner.value;
        const right = side === 'left' ? partner.value : value;
        emit({ key, time, outcome: 'matched', left, right }, Number(!hasPartner) + Number(!partner.hasPartner), time);
        hasPartner = true;
        if (!partner.hasPartner) state[other] = insert(state[other], paired(partner), inOrder, owner);
      }
      hold(state, side, { value, timestamp, hasPartner, tie, arrival: owner.arrivals }, owner);
      return state;
    },
    deadline: ({ left, right }) => Math.min(deadlineOf('left', first(left)), deadlineOf('right', first(right))),
    onDeadline(before, context) {
      const state = copy(before);
      for (const side of SIDE_NAMES) {
        for (let held; (held = first(state[side])) && deadlineOf(side, held) <= context.time; state.size--) {
          const deadline = deadlineOf(side, held);
          const outcome = endedBefore(context.owner, otherSide(side), deadline) ? 'unfinished' : 'timedOut';
          reportAlone(side, held, outcome, deadline, context);
          state[side] = remove(state[side], held, inOrder, context.owner);
        }
      }
      return state.size ? state : undefined;
    },
    onEnd(state, context) {
      for (const side of SIDE_NAMES)
        for (const held of items(state[side])) reportAlone(side, held, 'unfinished', context.time, context);
    },
    held: ({ size }) => size,
    unfired({ left, right }) {
      const alone = [...items(left), ...items(right)].filter((held) => !held.hasPartner).sort(inOrder);
      return { start: alone[0]?.timestamp ?? 0, end: (alone.at(-1)?.timestamp ?? 0) + 1, count: alone.length };
    },
    save: ({ left, right }) => ({ left: saveSide(left), right: saveSide(right) }),
    restore(saved, owner) {
      const state = { ...NOTHING };
      for (const side of SIDE_NAMES) {
        const list = (saved as Record<SideName, SavedElement[]>)[side];
        // Numbers below zero keep their order, ahead of all that arrives from now on.
        list.forEach(({ value, timestamp, hasPartner }, at) => {
          const tie = tieOf({ [side]: value });
          hold(state, side, { value, timestamp, hasPartner, tie, arrival: at - list.length }, owner);
        });
      }
      return state;
    },
  };
}

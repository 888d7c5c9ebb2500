import type { TimeDomain } from '../../time/domain.js';

export interface Timer {
  readonly domain: TimeDomain;
  readonly time: number;
}

/**
 * A child's timers, as plain data that is never changed in place. Nearly always they are a short list, in the order
 * of setting. Copying a long list for each change would be quadratic, so that is split by the bits of a hash into
 * short ones. Unlike a tree with a node for each timer, those take little more room in a snapshot than one list.
 */
export type TimerSet = readonly Timer[] | { readonly turns: number; readonly trie: Trie };

type Trie = readonly NumberedTimer[] | { readonly zero: Trie; readonly one: Trie };

interface NumberedTimer extends Timer {
  /** Its place in the order of setting. */
  readonly turn: number;
}

export const NO_TIMERS: readonly never[] = [];

const LONGEST_LIST = 16;
const HASH_BITS = 32;

const isList = (timers: TimerSet | Trie): timers is readonly Timer[] => Array.isArray(timers);
const isLeaf = (trie: Trie): trie is readonly NumberedTimer[] => Array.isArray(trie);

export const isEmpty = (timers: TimerSet | Trie): boolean => isList(timers) && timers.length === 0;

const isSame = (a: Timer, b: Timer): boolean => a.time === b.time && a.domain === b.domain;

/** Snapshots hold timers where this put them, so it must never change. */
const hashOf = ({ time }: Timer): number => Math.imul(time ^ (time / 2 ** 32) ^ ((time % 1) * 2 ** 32), 0x9e3779b1);

const hasBit = (hash: number, depth: number): boolean => hash << depth < 0;

function split(leaf: readonly NumberedTimer[], depth: number): Trie {
  if (leaf.length <= LONGEST_LIST || depth === HASH_BITS) return leaf;
  const half = (bit: boolean): Trie =>
    split(
      leaf.filter((timer) => hasBit(hashOf(timer), depth) === bit),
      depth + 1,
    );
  return { zero: half(false), one: half(true) };
}

/** Copies the path to the leaf for `hash`. A branch that is left empty goes. */
function changeLeaf(
  trie: Trie,
  hash: number,
  change: (leaf: readonly NumberedTimer[]) => NumberedTimer[],
  depth = 0,
): Trie {
  if (isLeaf(trie)) return split(change(trie), depth);
  let { zero, one } = trie;
  if (hasBit(hash, depth)) one = changeLeaf(one, hash, change, depth + 1);
  else zero = changeLeaf(zero, hash, change, depth + 1);
  return isEmpty(zero) && isEmpty(one) ? NO_TIMERS : { zero, one };
}

function leafFor(trie: Trie, hash: number): readonly Timer[] {
  for (let depth = 0; !isLeaf(trie); depth++) trie = hasBit(hash, depth) ? trie.one : trie.zero;
  return trie;
}

export const holds = (timers: TimerSet, timer: Timer): boolean =>
  (isList(timers) ? timers : leafFor(timers.trie, hashOf(timer))).some((held) => isSame(held, timer));

/** Version 1 snapshots have lists of any length. */
function splitIfLong(list: readonly Timer[]): TimerSet {
  if (list.length <= LONGEST_LIST) return list;
  return {
    turns: list.length,
    trie: split(
      list.map(({ domain, time }, turn) => ({ domain, time, turn })),
      0,
    ),
  };
}

/** The set must not hold it yet. */
export function withTimer(timers: TimerSet, { domain, time }: Timer): TimerSet {
  if (isList(timers)) return splitIfLong([...timers, { domain, time }]);
  const timer = { domain, time, turn: timers.turns };
  return { turns: timers.turns + 1, trie: changeLeaf(timers.trie, hashOf(timer), (leaf) => [...leaf, timer]) };
}

/** Without its last timer a set equals `NO_TIMERS`, so that a state can equal `initial` again. */
export function withoutTimer(timers: TimerSet, timer: Timer): TimerSet {
  const others = <Held extends Timer>(list: readonly Held[]): Held[] => list.filter((held) => !isSame(held, timer));
  if (isList(timers)) return splitIfLong(others(timers));
  const trie = changeLeaf(timers.trie, hashOf(timer), others);
  return isEmpty(trie) ? NO_TIMERS : { turns: timers.turns, trie };
}

const timersIn = (trie: Trie): NumberedTimer[] =>
  isLeaf(trie) ? [...trie] : timersIn(trie.zero).concat(timersIn(trie.one));

export const inOrderOfSetting = (timers: TimerSet): readonly Timer[] =>
  isList(timers) ? timers : timersIn(timers.trie).sort((a, b) => a.turn - b.turn);

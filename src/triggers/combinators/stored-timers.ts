import type { Timer } from '../timers.js';

type Trie = readonly (Timer & { readonly turn: number })[] | { readonly zero: Trie; readonly one: Trie };

const timersIn = (trie: Trie): Extract<Trie, readonly unknown[]> =>
  'zero' in trie ? [...timersIn(trie.zero), ...timersIn(trie.one)] : trie;

/** A child's timers are a list, but a version 2 snapshot holds more than 16 of them as a tree. */
export const listed = (timers: readonly Timer[] | { readonly trie: Trie }): readonly Timer[] =>
  'trie' in timers ? [...timersIn(timers.trie)].sort((a, b) => a.turn - b.turn) : timers;

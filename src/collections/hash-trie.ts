import { hashText } from './hash.js';

/** A persistent map of plain data: a change copies one short path. */
export interface HashTrie<V> {
  readonly root: TrieNode<V>;
  /** Numbers the entries, so that they can be listed in order of insertion. */
  readonly inserted: number;
}

interface Entry<V> {
  readonly hash: number;
  readonly key: unknown;
  readonly value: V;
  readonly order: number;
  /** Another entry with the very same hash. */
  readonly twin: Entry<V> | undefined;
}

type TrieNode<V> = Entry<V> | undefined | TrieNode<V>[];

const BITS = 4;
const WIDTH = 16;

/** Thirty bits fit the engine's unboxed integers. */
const hashOf = (key: unknown): number => hashText(String(key)) >>> 2;
const branchOf = (hash: number, shift: number): number => (hash >>> shift) % WIDTH;
const sameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

function entryFor<V>(node: TrieNode<V>, hash: number, key: unknown): Entry<V> | undefined {
  for (let shift = 0; Array.isArray(node); shift += BITS) node = node[branchOf(hash, shift)];
  while (node && !sameKey(node.key, key)) node = node.twin;
  return node;
}

const withoutKey = <V>(entry: Entry<V> | undefined, key: unknown): Entry<V> | undefined =>
  entry && (sameKey(entry.key, key) ? entry.twin : { ...entry, twin: withoutKey(entry.twin, key) });

/** Replaces the entries that have this hash with what `edit` makes of them. */
function change<V>(
  node: TrieNode<V>,
  hash: number,
  shift: number,
  edit: (old: Entry<V> | undefined) => Entry<V> | undefined,
): TrieNode<V> {
  if (!Array.isArray(node) && (!node || node.hash === hash)) return edit(node);
  const branches = Array.isArray(node)
    ? node.slice()
    : Array.from({ length: WIDTH }, (_, index) => (index === branchOf(node.hash, shift) ? node : undefined));
  const index = branchOf(hash, shift);
  branches[index] = change(branches[index], hash, shift + BITS, edit);
  return (branches[index] ?? branches.some(Boolean)) ? branches : undefined;
}

function collect<V>(node: TrieNode<V>, entries: Entry<V>[]): Entry<V>[] {
  if (Array.isArray(node)) for (const branch of node) collect(branch, entries);
  else for (; node; node = node.twin) entries.push(node);
  return entries;
}

export const trieGet = <V>(trie: HashTrie<V> | undefined, key: unknown): V | undefined =>
  entryFor(trie?.root, hashOf(key), key)?.value;

export function trieSet<V>(trie: HashTrie<V> | undefined, key: unknown, value: V): HashTrie<V> {
  const hash = hashOf(key);
  let inserted = trie?.inserted ?? 0;
  const root = change(trie?.root, hash, 0, (old) => {
    const order = entryFor(old, hash, key)?.order ?? inserted++;
    return { hash, key, value, order, twin: withoutKey(old, key) };
  });
  return { root, inserted };
}

export function trieDelete<V>(trie: HashTrie<V> | undefined, key: unknown): HashTrie<V> | undefined {
  const root = change(trie?.root, hashOf(key), 0, (old) => withoutKey(old, key));
  return trie && root && { root, inserted: trie.inserted };
}

export const trieValues = <V>(trie: HashTrie<V> | undefined): V[] =>
  collect(trie?.root, [])
    .sort((a, b) => a.order - b.order)
    .map((entry) => entry.value);

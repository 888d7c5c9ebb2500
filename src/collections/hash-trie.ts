import { hashText } from './hash.js';

/** A persistent map of plain data: a change copies one short path. */
export type HashTrie<V> = Entry<V> | undefined | HashTrie<V>[];

interface Entry<V> {
  readonly hash: number;
  readonly key: unknown;
  readonly value: V;
  /** Another entry with the very same hash. */
  readonly twin: Entry<V> | undefined;
}

const BITS = 4;
const WIDTH = 16;

/** Thirty bits fit the engine's unboxed integers. */
const hashOf = (key: unknown): number => hashText(String(key)) >>> 2;
const branchOf = (hash: number, shift: number): number => (hash >>> shift) % WIDTH;
const sameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

function entryFor<V>(node: HashTrie<V>, hash: number, key: unknown): Entry<V> | undefined {
  for (let shift = 0; Array.isArray(node); shift += BITS) node = node[branchOf(hash, shift)];
  while (node && !sameKey(node.key, key)) node = node.twin;
  return node;
}

const withoutKey = <V>(entry: Entry<V> | undefined, key: unknown): Entry<V> | undefined =>
  entry && (sameKey(entry.key, key) ? entry.twin : { ...entry, twin: withoutKey(entry.twin, key) });

/** Replaces the entries that have this hash with what `edit` makes of them. */
function change<V>(
  node: HashTrie<V>,
  hash: number,
  shift: number,
  edit: (old: Entry<V> | undefined) => Entry<V> | undefined,
): HashTrie<V> {
  if (!Array.isArray(node) && (!node || node.hash === hash)) return edit(node);
  const branches = Array.isArray(node)
    ? node.slice()
    : Array.from({ length: WIDTH }, (_, index) => (index === branchOf(node.hash, shift) ? node : undefined));
  const index = branchOf(hash, shift);
  branches[index] = change(branches[index], hash, shift + BITS, edit);
  return (branches[index] ?? branches.some(Boolean)) ? branches : undefined;
}

function collect<V>(node: HashTrie<V>, values: V[]): V[] {
  if (Array.isArray(node)) for (const branch of node) collect(branch, values);
  else for (; node; node = node.twin) values.push(node.value);
  return values;
}

export const trieGet = <V>(trie: HashTrie<V>, key: unknown): V | undefined => entryFor(trie, hashOf(key), key)?.value;

export function trieSet<V>(trie: HashTrie<V>, key: unknown, value: V): HashTrie<V> {
  const hash = hashOf(key);
  return change(trie, hash, 0, (old) => ({ hash, key, value, twin: withoutKey(old, key) }));
}

export const trieDelete = <V>(trie: HashTrie<V>, key: unknown): HashTrie<V> =>
  change(trie, hashOf(key), 0, (old) => withoutKey(old, key));

export const trieValues = <V>(trie: HashTrie<V>, order?: (a: V, b: V) => number): V[] =>
  order ? collect(trie, []).sort(order) : collect(trie, []);

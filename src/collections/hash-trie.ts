import { hashText } from './hash.js';

/** A persistent map of plain data: a change copies one short path. */
export interface HashTrie<V> {
  readonly root: TrieNode<V>;
  readonly size: number;
  /** Numbers the entries, so that they can be listed in order of insertion. */
  readonly inserted: number;
}

interface Entry<V> {
  readonly key: unknown;
  readonly value: V;
  readonly order: number;
}

type Bucket<V> = readonly Entry<V>[];
type TrieNode<V> = Bucket<V> | { readonly branches: readonly TrieNode<V>[] };

const BITS = 4;
const WIDTH = 16;
const HASH_BITS = 32;
const BUCKET_SIZE = 8;

const hashOf = (key: unknown): number => hashText(String(key));
const branchOf = (hash: number, shift: number): number => (hash >>> shift) % WIDTH;
const sameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

function nodeOf<V>(bucket: Bucket<V>, shift: number): TrieNode<V> {
  if (bucket.length <= BUCKET_SIZE || shift >= HASH_BITS) return bucket;
  const branches = Array.from({ length: WIDTH }, (): Entry<V>[] => []);
  for (const entry of bucket) branches[branchOf(hashOf(entry.key), shift)]?.push(entry);
  return { branches };
}

function change<V>(node: TrieNode<V>, hash: number, shift: number, edit: (old: Bucket<V>) => Bucket<V>): TrieNode<V> {
  if (!('branches' in node)) return nodeOf(edit(node), shift);
  const branches = node.branches.slice();
  const index = branchOf(hash, shift);
  const changed = (branches[index] = change(branches[index] ?? [], hash, shift + BITS, edit));
  return isEmpty(changed) && branches.every(isEmpty) ? [] : { branches };
}

const isEmpty = (node: TrieNode<unknown>): boolean => !('branches' in node) && node.length === 0;

const entriesOf = <V>(node: TrieNode<V>): Bucket<V> => ('branches' in node ? node.branches.flatMap(entriesOf) : node);

export function trieGet<V>(trie: HashTrie<V> | undefined, key: unknown): V | undefined {
  const hash = hashOf(key);
  let node = trie?.root;
  for (let shift = 0; node && 'branches' in node; shift += BITS) node = node.branches[branchOf(hash, shift)];
  return node?.find((entry) => sameKey(entry.key, key))?.value;
}

export function trieSet<V>(trie: HashTrie<V> | undefined, key: unknown, value: V): HashTrie<V> {
  let { size, inserted } = trie ?? { size: 0, inserted: 0 };
  const root = change(trie?.root ?? [], hashOf(key), 0, (bucket) => {
    const old = bucket.find((entry) => sameKey(entry.key, key));
    if (old) return bucket.map((entry) => (entry === old ? { key, value, order: old.order } : entry));
    size++;
    return [...bucket, { key, value, order: inserted++ }];
  });
  return { root, size, inserted };
}

export function trieDelete<V>(trie: HashTrie<V> | undefined, key: unknown): HashTrie<V> | undefined {
  if (!trie) return undefined;
  let { size } = trie;
  const root = change(trie.root, hashOf(key), 0, (bucket) => {
    const kept = bucket.filter((entry) => !sameKey(entry.key, key));
    size -= bucket.length - kept.length;
    return kept;
  });
  return size ? { root, size, inserted: trie.inserted } : undefined;
}

export function trieValues<V>(trie: HashTrie<V> | undefined): V[] {
  return [...entriesOf(trie?.root ?? [])].sort((a, b) => a.order - b.order).map((entry) => entry.value);
}

import { first, insert, items, last, type Order, type Owner, remove, type Tree } from './tree.js';

/**
 * Items that leave in order, and mostly come in nearly that order. They lie in short sorted chunks, so that nearly every
 * change touches one array and not the tree. No two items may be equal. A chunk is copied as a node of the tree is.
 */
export type SortedQueue<V> = Tree<Chunk<V>>;

interface Chunk<V> {
  readonly edition: number;
  /** Never empty. */
  readonly items: V[];
}

const MAX_CHUNK = 64;

const headOf = <V>(chunk: Chunk<V>): V => chunk.items[0] as V;

const byHead =
  <V>(order: Order<V>): Order<Chunk<V>> =>
  (a, b) =>
    order(headOf(a), headOf(b));

/** The last chunk that starts before the item, or else the first. */
function chunkFor<V>(queue: NonNullable<SortedQueue<V>>, item: V, order: Order<V>): Chunk<V> {
  let found = last(queue);
  if (found && order(headOf(found), item) < 0) return found;
  found = undefined;
  for (let node: SortedQueue<V> = queue; node;) {
    const isBefore: boolean = order(headOf(node.item), item) < 0;
    if (isBefore) found = node.item;
    node = isBefore ? node.higher : node.lower;
  }
  return found ?? (first(queue) as Chunk<V>);
}

function placeFor<V>(list: readonly V[], item: V, order: Order<V>): number {
  let low = 0;
  for (let high = list.length; low < high;) {
    const middle = (low + high) >> 1;
    if (order(list[middle] as V, item) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function enqueue<V>(queue: SortedQueue<V>, item: V, order: Order<V>, owner: Owner): SortedQueue<V> {
  const { edition } = owner;
  if (!queue) return insert(queue, { edition, items: [item] }, byHead(order), owner);
  let chunk = chunkFor(queue, item, order);
  if (chunk.edition !== edition) {
    chunk = { edition, items: chunk.items.slice() };
    queue = insert(queue, chunk, byHead(order), owner);
  }
  const list = chunk.items;
  if (order(list[list.length - 1] as V, item) < 0) list.push(item);
  else list.splice(placeFor(list, item, order), 0, item);
  if (list.length <= MAX_CHUNK) return queue;
  return insert(queue, { edition, items: list.splice(MAX_CHUNK / 2) }, byHead(order), owner);
}

export const peek = <V>(queue: SortedQueue<V>): V | undefined => first(queue)?.items[0];

/** Removes the first item. */
export function dequeue<V>(queue: SortedQueue<V>, order: Order<V>, owner: Owner): SortedQueue<V> {
  let chunk = first(queue) as Chunk<V>;
  if (chunk.items.length === 1) return remove(queue, chunk, byHead(order), owner);
  if (chunk.edition !== owner.edition) {
    chunk = { edition: owner.edition, items: chunk.items.slice() };
    queue = insert(queue, chunk, byHead(order), owner);
  }
  chunk.items.shift();
  return queue;
}

export const queuedItems = <V>(queue: SortedQueue<V>): V[] => items(queue).flatMap((chunk) => chunk.items);

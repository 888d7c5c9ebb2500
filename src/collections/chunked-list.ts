/** A persistent list. Full tails go into a list of the same kind, so appends are short and nesting is shallow. */
export interface ChunkedList<V> {
  readonly older: ChunkedList<readonly V[]> | undefined;
  readonly tail: readonly V[];
}

const CHUNK_SIZE = 30;

export const listOf = <V>(tail: readonly V[]): ChunkedList<V> => ({ older: undefined, tail });

export function listAppend<V>(list: ChunkedList<V> | undefined, ...items: V[]): ChunkedList<V> {
  if (!list) return listOf(items);
  const { older, tail } = list;
  return tail.length < CHUNK_SIZE
    ? { older, tail: tail.concat(items) }
    : { older: listAppend(older, tail), tail: items };
}

export function listItems<V>(list: ChunkedList<V> | undefined): V[] {
  const all: V[] = [];
  if (list) for (const chunk of [...listItems(list.older), list.tail]) for (const item of chunk) all.push(item);
  return all;
}

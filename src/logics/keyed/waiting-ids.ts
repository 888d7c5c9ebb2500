import { put, type Table } from '../../collections/collections.js';
import type { Part } from '../../kernel/part.js';
import type { Incoming, Run } from '../../kernel/run.js';

/** Under `distinctBy`: the ids of the elements that wait, by key. Snapshots need none of it, as they hold those elements. */
interface WaitingIds {
  byKey: Table<Table<true>>;
}

export const waitingIds: Part<WaitingIds> = {
  name: 'waitingIds',
  empty: () => ({ byKey: undefined }),
  copy: ({ byKey }) => ({ byKey }),
};

const idsOf = ({ state }: Run): WaitingIds => state.parts.waitingIds as WaitingIds;

export function isWaiting(run: Run, { key, id }: Incoming): boolean {
  const { collections } = run.config;
  return id !== undefined && collections.get(collections.get(idsOf(run).byKey, key), id) !== undefined;
}

/** An id counts towards `limits.bufferedElements`, since with a key of its own it outweighs its element. */
export function setWaiting(run: Run, incoming: Incoming, waits: true | undefined): void {
  const { key, id } = incoming;
  if (id === undefined || isWaiting(run, incoming) === (waits ?? false)) return;
  run.state.buffered += waits ? 1 : -1;
  const { collections } = run.config;
  const own = idsOf(run);
  own.byKey = put(collections, own.byKey, key, put(collections, collections.get(own.byKey, key), id, waits));
}

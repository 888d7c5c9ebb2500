import { put, type Table } from '../collections/collections.js';
import type { Distinct } from '../engine/distinct.js';
import type { Part } from '../engine/part.js';
import type { Run } from '../engine/run.js';
import { toKey } from '../input/key.js';

/** For each key and id, the number of cells that hold it. Snapshots need none of it: their cells list their ids. */
interface Seen {
  byKey: Table<Table<number>>;
}

const seen: Part<Seen> = {
  name: 'seen',
  empty: () => ({ byKey: undefined }),
  copy: ({ byKey }) => ({ byKey }),
};

const seenOf = ({ state }: Run): Seen => state.parts.seen as Seen;

function count(run: Run, key: unknown, id: unknown, change: 1 | -1): void {
  const { collections } = run.config;
  const own = seenOf(run);
  const before = collections.get(own.byKey, key);
  const after = put(collections, before, id, (collections.get(before, id) ?? 0) + change || undefined);
  if (after !== before) own.byKey = put(collections, own.byKey, key, after);
  run.state.buffered += change;
}

export const distinctBy = (caller: string, idOf: (element: unknown) => unknown): Distinct => ({
  parts: [seen],
  // Elements that lack an id are not repeats of each other.
  idOf: (element) => toKey(caller, 'id', idOf(element)) ?? undefined,

  isRepeat(run, { key, id }) {
    const { collections } = run.config;
    return collections.get(collections.get(seenOf(run).byKey, key), id) !== undefined;
  },

  remember(run, cell, id) {
    if (id === undefined) return;
    cell.ids = run.config.collections.set(cell.ids, id, id);
    count(run, cell.key, id, 1);
  },

  handOver(run, from, into) {
    const { collections } = run.config;
    // Moving the fewer keeps a long session cheap to join.
    const [fewer, more] = from.count > into.count ? [into.ids, from.ids] : [from.ids, into.ids];
    from.ids = undefined;
    into.ids = more;
    for (const id of collections.values(fewer)) into.ids = collections.set(into.ids, id, id);
  },

  forget(run, cell) {
    for (const id of run.config.collections.values(cell.ids)) count(run, cell.key, id, -1);
  },
});

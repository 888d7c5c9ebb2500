import { put, type Table } from '../../collections/collections.js';
import { toKey } from '../../input/key.js';
import type { Part } from '../../kernel/part.js';
import type { Incoming, Run } from '../../kernel/run.js';
import type { Cell } from './cell.js';

/** Knows which ids the open cells took. */
export interface Distinct {
  readonly parts: readonly Part[];
  /** Gives `incoming.id`, or rejects the element. */
  readonly idOf: (element: unknown) => unknown;
  /** Says whether the element is a repeat, and if so accounts for it. */
  readonly skips: (run: Run, incoming: Incoming) => boolean;
  readonly remember: (run: Run, cell: Cell, id: unknown) => void;
  /** Moves the ids of a cell that is about to go into another of its key. Both must be the run's own. */
  readonly handOver: (run: Run, from: Cell, into: Cell) => void;
  readonly forget: (run: Run, cell: Cell) => void;
  /** A view has found that the newest timestamp was wrong, and that this is the true one. */
  readonly goBack?: (run: Run, newest: number) => void;
}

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

function addId({ config }: Run, cell: Cell, id: unknown): void {
  cell.ids = { table: config.collections.set(cell.ids?.table, id, id), size: (cell.ids?.size ?? 0) + 1 };
}

export const distinctBy = (caller: string, idOf: (element: unknown) => unknown): Distinct => ({
  parts: [seen],
  // Elements that lack an id are not repeats of each other.
  idOf: (element) => toKey(caller, 'id', idOf(element)) ?? undefined,

  skips(run, incoming) {
    const { collections } = run.config;
    const isRepeat = collections.get(collections.get(seenOf(run).byKey, incoming.key), incoming.id) !== undefined;
    if (isRepeat) incoming.isUnaccounted = false;
    return isRepeat;
  },

  remember(run, cell, id) {
    if (id === undefined) return;
    addId(run, cell, id);
    count(run, cell.key, id, 1);
  },

  handOver(run, from, into) {
    // Moving the fewer keeps a long session cheap to join. Their `count` would not tell, as a purge clears it.
    const [fewer, more] = (from.ids?.size ?? 0) > (into.ids?.size ?? 0) ? [into.ids, from.ids] : [from.ids, into.ids];
    from.ids = undefined;
    into.ids = more;
    for (const id of run.config.collections.values(fewer?.table)) addId(run, into, id);
  },

  forget(run, cell) {
    for (const id of run.config.collections.values(cell.ids?.table)) count(run, cell.key, id, -1);
  },
});

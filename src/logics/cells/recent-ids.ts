import { put, type Table } from '../../collections/collections.js';
import { dequeue, enqueue, peek, queuedItems, type SortedQueue } from '../../collections/sorted-queue.js';
import type { Part } from '../../kernel/part.js';
import type { Run } from '../../kernel/run.js';
import { type Distinct, distinctBy } from './distinct.js';

// Ids that go by their age, and not with the cells that took them.

interface SavedId {
  readonly key: unknown;
  readonly id: unknown;
  /** That of the element that was taken. A repeat does not renew it. */
  readonly timestamp: number;
}

/** Snapshots hold this, so every later release must read it. */
export interface SavedRecentIds {
  readonly newest: number;
  /** Oldest first. */
  readonly ids: readonly SavedId[];
}

interface Entry extends SavedId {
  /** Tells entries of one timestamp apart, as the queue demands. */
  readonly number: number;
}

interface RecentIds {
  newest: number;
  /** How many have ever been added. */
  added: number;
  /** The same ids twice: by key for finding, and by age for forgetting. */
  byKey: Table<Table<true>>;
  byAge: SortedQueue<Entry>;
}

const oldestFirst = (a: Entry, b: Entry): number => a.timestamp - b.timestamp || a.number - b.number;

const recentOf = ({ state }: Run): RecentIds => state.parts.recentIds as RecentIds;

function isKnown(run: Run, key: unknown, id: unknown): boolean {
  const { collections } = run.config;
  return collections.get(collections.get(recentOf(run).byKey, key), id) !== undefined;
}

function setKnown(run: Run, { key, id }: SavedId, known: true | undefined): void {
  const { collections } = run.config;
  const own = recentOf(run);
  const before = collections.get(own.byKey, key);
  const after = put(collections, before, id, known);
  if (after !== before) own.byKey = put(collections, own.byKey, key, after);
  run.state.buffered += known ? 1 : -1;
}

function add(run: Run, key: unknown, id: unknown, timestamp: number): void {
  if (isKnown(run, key, id)) return;
  const own = recentOf(run);
  const entry = { key, id, timestamp, number: own.added++ };
  setKnown(run, entry, true);
  own.byAge = enqueue(own.byAge, entry, oldestFirst, run.state);
}

function forgetUpTo(run: Run, time: number): void {
  const own = recentOf(run);
  for (let entry; (entry = peek(own.byAge)) && entry.timestamp <= time;) {
    setKnown(run, entry, undefined);
    own.byAge = dequeue(own.byAge, oldestFirst, run.state);
  }
}

const recentIds: Part<RecentIds, SavedRecentIds> = {
  name: 'recentIds',
  empty: () => ({ newest: -Infinity, added: 0, byKey: undefined, byAge: undefined }),
  copy: (own: RecentIds) => ({ ...own }),
  save(run) {
    const { newest, byAge } = recentOf(run);
    return { newest, ids: queuedItems(byAge).map(({ key, id, timestamp }) => ({ key, id, timestamp })) };
  },
  restore(run, saved) {
    recentOf(run).newest = saved?.newest ?? -Infinity;
    for (const { key, id, timestamp } of saved?.ids ?? []) add(run, key, id, timestamp);
  },
};

const leaveAlone = (): void => undefined;

/** Knows an id until its element is `within` older than the newest timestamp. */
export const distinctWithin = (caller: string, idOf: (element: unknown) => unknown, within: number): Distinct => ({
  parts: [recentIds],
  idOf: distinctBy(caller, idOf).idOf,

  skips(run, incoming) {
    const own = recentOf(run);
    if (incoming.timestamp > own.newest) forgetUpTo(run, (own.newest = incoming.timestamp) - within);
    const isRepeat = isKnown(run, incoming.key, incoming.id);
    if (isRepeat) incoming.isUnaccounted = false;
    return isRepeat;
  },

  remember(run, { key, window }, id) {
    // No element is in hand while a snapshot from before `within` is restored. Its ids were stamped before their cell's end.
    const timestamp = Number.isNaN(run.incoming.timestamp) ? window.end - 1 : run.incoming.timestamp;
    if (id !== undefined && timestamp > recentOf(run).newest - within) add(run, key, id, timestamp);
  },

  handOver: leaveAlone,
  forget: leaveAlone,

  goBack(run, newest) {
    recentOf(run).newest = newest;
  },
});

import type { Table } from '../collections/collections.js';
import { first, insert, items, remove, type Tree } from '../collections/tree.js';
import type { Part } from '../kernel/part.js';
import type { Run } from '../kernel/run.js';
import type { State } from '../kernel/state.js';

/** One source of elements, with its own progress. It is freed only by falling silent, under `idleAfter`. */
interface Partition {
  readonly key: unknown;
  readonly watermark: number;
  /** The processing time and the number of its last element. */
  readonly lastSeen: number;
  readonly arrival: number;
}

/** What `boundedOutOfOrderness` has heard. */
interface Progress {
  /** Under `idleAfter`: when the last element came, and the event time from which a silence counts on. */
  lastActivity: { readonly processingTime: number; readonly watermark: number } | undefined;
  /** Under `partition`. */
  byKey: Table<Partition>;
  slowestFirst: Tree<Partition>;
  /** Whether the `partitions` to expect have been given their records. */
  isExpecting: boolean;
}

export interface SavedProgress extends Partial<Pick<Progress, 'lastActivity'>> {
  readonly partitions: readonly Partition[];
  readonly expected?: readonly unknown[] | undefined;
}

/** The name of the part. Each side of a join has a part of its own. */
const BOUNDED = 'bounded';

export const progressPart = (expected: readonly unknown[], name = BOUNDED): Part<Progress, SavedProgress> => ({
  name,
  empty: () => ({ lastActivity: undefined, byKey: undefined, slowestFirst: undefined, isExpecting: false }),
  copy: ({ lastActivity, byKey, slowestFirst, isExpecting }) => ({ lastActivity, byKey, slowestFirst, isExpecting }),
  save({ state }) {
    const { lastActivity, slowestFirst, isExpecting } = progressOf(state, name);
    return { lastActivity, partitions: items(slowestFirst), expected: isExpecting ? expected : undefined };
  },
  restore(run, saved) {
    const own = progressOf(run.state, name);
    const { idleness, read } = run.config.watermark ?? {};
    // What the present options do not keep up to date would only go stale.
    own.lastActivity = idleness && saved?.lastActivity;
    if (!read || !saved) return;
    const wereExpected = new Set(saved.expected);
    own.isExpecting = saved.expected !== undefined && expected.every((key) => wereExpected.has(key));
    for (const partition of saved.partitions) {
      const isNeverHeard = partition.watermark === -Infinity;
      if (!isNeverHeard || expected.includes(partition.key)) updatePartition(run, partition, name);
    }
  },
});

export const progressOf = (state: State, name = BOUNDED): Progress => state.parts[name] as Progress;

const bySlowness = (a: Partition, b: Partition): number => a.watermark - b.watermark || a.arrival - b.arrival;

export const slowestPartition = (state: State, name = BOUNDED): Partition | undefined =>
  first(progressOf(state, name).slowestFirst);

/** Records a partition's latest element. Its watermark never goes back. */
export function updatePartition({ config: { collections }, state }: Run, seen: Partition, name = BOUNDED): void {
  const own = progressOf(state, name);
  const old = collections.get(own.byKey, seen.key);
  const partition = old && old.watermark > seen.watermark ? { ...seen, watermark: old.watermark } : seen;
  if (old) own.slowestFirst = remove(own.slowestFirst, old, bySlowness, state);
  own.slowestFirst = insert(own.slowestFirst, partition, bySlowness, state);
  own.byKey = collections.set(own.byKey, seen.key, partition);
}

/** From the first element on, each of these holds the watermark back as a silent one does. */
export function expectPartitions(run: Run, keys: readonly unknown[], name = BOUNDED): void {
  const { state } = run;
  const own = progressOf(state, name);
  if (own.isExpecting) return;
  own.isExpecting = true;
  for (const key of keys) {
    if (run.config.collections.get(own.byKey, key)) continue;
    updatePartition(
      run,
      { key, watermark: -Infinity, lastSeen: state.processing.time, arrival: ++state.arrivals },
      name,
    );
  }
}

/** Counts each partition's silence from now. */
export function restartPartitions(run: Run, name = BOUNDED): void {
  const lastSeen = run.state.processing.time;
  for (const each of items(progressOf(run.state, name).slowestFirst)) updatePartition(run, { ...each, lastSeen }, name);
}

export function forgetPartition({ config: { collections }, state }: Run, partition: Partition, name = BOUNDED): void {
  const own = progressOf(state, name);
  own.byKey = collections.delete(own.byKey, partition.key);
  own.slowestFirst = remove(own.slowestFirst, partition, bySlowness, state);
}

/** The watermark of the slowest partition that is not silent. Silence is tested only here and by timer, at the slow end. */
export function slowestHeardFrom(run: Run, idleAfter: number, name = BOUNDED): number | undefined {
  let slowest;
  while ((slowest = slowestPartition(run.state, name)) && slowest.lastSeen + idleAfter <= run.state.processing.time) {
    forgetPartition(run, slowest, name);
  }
  return slowest?.watermark;
}

import type { Table } from '../collections/collections.js';
import { first, insert, remove, type Tree } from '../collections/tree.js';
import type { Run } from '../engine/run.js';
import type { State } from '../engine/state.js';

/** One source of elements, with its own progress. It is freed only by falling silent, under `idleAfter`. */
export interface Partition {
  readonly key: unknown;
  readonly watermark: number;
  /** The processing time and the number of its last element. */
  readonly lastSeen: number;
  readonly arrival: number;
}

export interface Partitions {
  readonly byKey: Table<Partition>;
  readonly slowestFirst: Tree<Partition>;
}

const bySlowness = (a: Partition, b: Partition): number => a.watermark - b.watermark || a.arrival - b.arrival;

export const slowestPartition = (state: State): Partition | undefined => first(state.partitions?.slowestFirst);

/** Records a partition's latest element. Its watermark never goes back. */
export function updatePartition({ config: { collections }, state }: Run, seen: Partition): void {
  const { byKey, slowestFirst } = state.partitions ?? {};
  const old = collections.get(byKey, seen.key);
  const partition = old && old.watermark > seen.watermark ? { ...seen, watermark: old.watermark } : seen;
  state.partitions = {
    byKey: collections.set(byKey, seen.key, partition),
    slowestFirst: insert(
      old ? remove(slowestFirst, old, bySlowness, state) : slowestFirst,
      partition,
      bySlowness,
      state,
    ),
  };
}

export function forgetPartition({ config: { collections }, state }: Run, partition: Partition): void {
  state.partitions = {
    byKey: collections.delete(state.partitions?.byKey, partition.key),
    slowestFirst: remove(state.partitions?.slowestFirst, partition, bySlowness, state),
  };
}

/** The watermark of the slowest partition that is not silent. Silence is tested only here and by timer, at the slow end. */
export function slowestHeardFrom(run: Run, idleAfter: number): number | undefined {
  let slowest;
  while ((slowest = slowestPartition(run.state)) && slowest.lastSeen + idleAfter <= run.state.processing.time) {
    forgetPartition(run, slowest);
  }
  return slowest?.watermark;
}

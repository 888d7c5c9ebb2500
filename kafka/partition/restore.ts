import { setTimeout } from 'node:timers/promises';
import type { Member } from '../clients/dialect.js';
import { readStored } from '../state/read.js';
import { extentsOf } from '../topics.js';
import { startOf } from './continuity.js';
import { Processor } from './processor.js';
import { type Surroundings, Task } from './task.js';
import { type Writer, writerOf } from './writer.js';

/** Takes partitions over: claims each, then reads what was committed before the claim. On abort it gives no task. */
export async function restoreTasks(
  surroundings: Surroundings,
  member: Member,
  partitions: readonly number[],
  signal: AbortSignal,
): Promise<Task[]> {
  const { job, admin, counts } = surroundings;
  const writers = new Map(partitions.map((partition) => [partition, writerOf(job, counts, member, partition)]));
  const tasks: Task[] = [];
  try {
    const claims = await claimAll(writers);
    const stored = await readStored(admin, job, claims, signal);
    const extentOf = await extentsOf(admin, job.topics.input);
    for (const [partition, writer] of writers) {
      // Opening a large snapshot takes the thread, so heartbeats get a turn between two.
      await setTimeout(0);
      if (signal.aborted) return [];
      const { head, snapshot } = stored.get(partition) ?? {};
      const start = startOf(job, counts, partition, head, extentOf(partition));
      // The last owner may have died between its commit and this.
      if (head) member.setOffsetAfter?.(partition, head.offset);
      tasks.push(new Task(surroundings, partition, new Processor(job, partition, start, snapshot), writer, head));
    }
    return tasks;
  } finally {
    if (tasks.length < writers.size) await Promise.all([...writers.values()].map((writer) => writer.close()));
  }
}

/** Lets every claim end before it throws, since a producer that is still connecting cannot be closed. */
async function claimAll(writers: ReadonlyMap<number, Writer>): Promise<Map<number, number>> {
  const claims = [...writers].map(async ([partition, writer]) => [partition, await writer.claim()] as const);
  await Promise.allSettled(claims);
  return new Map(await Promise.all(claims));
}

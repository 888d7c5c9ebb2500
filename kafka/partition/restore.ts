import { setTimeout } from 'node:timers/promises';
import type { Member } from '../clients/dialect.js';
import { groupOffsetsOf } from '../group.js';
import { extentsOf } from '../topics.js';
import { startOf } from './continuity.js';
import { Cursor } from './cursor.js';
import { Processor } from './processor.js';
import { type OnTaskError, type Surroundings, Task } from './task.js';
import { type Writer, writerOf } from './writer.js';

/** Takes partitions over: claims each, then reads what was committed before the claim. On abort it gives no task. */
export async function restoreTasks(
  surroundings: Surroundings,
  member: Member,
  partitions: readonly number[],
  signal: AbortSignal,
  onError: OnTaskError,
): Promise<Task[]> {
  const { job, admin, counts, reader } = surroundings;
  // Asked before the claims, so that each of these offsets has a commit that the reader will find.
  const groupOffsets = await groupOffsetsOf(surroundings, member);
  const writers = new Map(partitions.map((partition) => [partition, writerOf(job, member, partition)]));
  const tasks: Task[] = [];
  try {
    const storedBy = await reader.read(await claimAll(writers), signal);
    const extentOf = await extentsOf(admin, job.topics.input);
    for (const [partition, writer] of writers) {
      // Opening a large snapshot takes the thread, so heartbeats get a turn between two.
      await setTimeout(0);
      if (signal.aborted) return [];
      const stored = storedBy.get(partition);
      const head = stored?.head;
      const extent = extentOf(partition);
      const start = startOf(job, counts, partition, { head, extent, hasGroupOffset: groupOffsets.has(partition) });
      // The last owner may have died between its commit and this.
      if (head && !start.isInDoubt) member.setOffsetAfter?.(partition, head.offset);
      const processor = await Processor.restore(job, partition, new Cursor(job, partition, start, extent), stored);
      tasks.push(new Task(surroundings, partition, processor, writer, head, onError));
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

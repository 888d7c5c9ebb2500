import { fatal } from '../failure.js';
import type { Job } from '../options.js';
import type { Head, Position } from '../state/format.js';
import { cannotRestore } from '../state/read.js';
import { changedPartitions, type Extent, type PartitionCounts } from '../topics.js';

/** Where a partition goes on from. Throws unless the stored state and the input still belong together. */
export function startOf(
  job: Job,
  counts: PartitionCounts,
  partition: number,
  head: Head | undefined,
  extent: Extent,
): Position {
  if (!head) return { offset: extent.start, reached: extent.start };
  if (head.input !== job.topics.input) {
    throw cannotRestore(
      job,
      partition,
      new Error(`it was made from the input "${head.input}", not "${job.topics.input}"`),
    );
  }
  if (head.partitions !== counts.input) throw changedPartitions(job, head.partitions, counts.input);
  checkNotCutShort(job, partition, head, extent);
  checkNotExpired(job, partition, head, extent);
  return { offset: Math.max(head.offset, extent.start), reached: head.reached };
}

function checkNotExpired({ topics }: Job, partition: number, { reached }: Position, { start }: Extent): void {
  if (start <= reached) return;
  throw fatal(
    `offsets ${reached} to ${start - 1} in partition ${partition} of "${topics.input}" expired before they were read, ` +
      "so its windows would be wrong. Start again under a new name, and raise the topic's retention.",
  );
}

/** New records would have offsets that look like those of records already taken. */
export function checkNotCutShort({ topics }: Job, partition: number, { offset }: Position, { end }: Extent): void {
  if (end >= offset) return;
  throw fatal(
    `partition ${partition} of "${topics.input}" ends at offset ${end}, but was read up to ${offset}, ` +
      'so the topic was made anew or has lost records. Start again under a new name.',
  );
}

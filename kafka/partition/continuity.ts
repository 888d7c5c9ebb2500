import { fatal } from '../failure.js';
import { nameIsTaken } from '../group.js';
import type { Job } from '../options.js';
import type { Head, Position } from '../state/format.js';
import { stateIsGone } from '../state/topic.js';
import { changedPartitions, type Extent, type PartitionCounts } from '../topics.js';

/** What Kafka knows of a partition at a takeover. */
export interface Found {
  readonly head: Head | undefined;
  readonly extent: Extent;
  readonly hasGroupOffset: boolean;
}

export interface Start extends Position {
  /** The group has lost its offset, as when its topic is deleted, so the last record must still be there. */
  readonly isInDoubt: boolean;
}

/** Where a partition goes on from. Throws unless the stored state and the input still belong together. */
export function startOf(job: Job, counts: PartitionCounts, partition: number, found: Found): Start {
  const { head, extent, hasGroupOffset } = found;
  if (!head && hasGroupOffset) throw stateIsGone(job, `partition ${partition} of "${job.topics.state}" is empty`);
  if (!head) return { offset: extent.start, reached: extent.start, isInDoubt: false };
  if (head.input !== job.topics.input) throw nameIsTaken(job, head.input);
  if (head.partitions !== counts.input) throw changedPartitions(job, head.partitions, counts.input);
  checkNotCutShort(job, partition, head.offset, extent);
  checkNotExpired(job, partition, head, extent);
  const last = head.offset > extent.start ? head.last : undefined;
  const isInDoubt = last !== undefined && !hasGroupOffset;
  return { offset: Math.max(head.offset, extent.start), reached: head.reached, last, isInDoubt };
}

function checkNotExpired({ topics }: Job, partition: number, { reached }: Position, { start }: Extent): void {
  if (start <= reached) return;
  throw fatal(
    `offsets ${reached} to ${start - 1} in partition ${partition} of "${topics.input}" expired before they were read, ` +
      "so its windows would be wrong. Start again under a new name, and raise the topic's retention.",
  );
}

const madeAnew = ({ topics }: Job, partition: number, finding: string, otherCure = ''): Error =>
  fatal(
    `partition ${partition} of "${topics.input}" ${finding}, so the topic was made anew or has lost records. ` +
      `Start again under a new name.${otherCure}`,
  );

/** New records would have offsets that look like those of records already taken. */
export function checkNotCutShort(job: Job, partition: number, offset: number, { end }: Extent): void {
  if (end < offset) throw madeAnew(job, partition, `ends at offset ${end}, but was read up to ${offset}`);
}

export const lastRecordDiffers = (job: Job, partition: number, offset: number): Error =>
  madeAnew(job, partition, `has another record at offset ${offset} than the one that was read there`);

export const lastRecordIsGone = (job: Job, partition: number, offset: number): Error =>
  madeAnew(
    job,
    partition,
    `lacks the record that was read at offset ${offset}, and the group has no offset in it`,
    ` If it was only compacted, set the offset of the group "${job.name}" to ${offset + 1}.`,
  );

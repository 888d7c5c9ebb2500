import type { Admin, TopicMetadata } from './clients/types.js';
import { fatal } from './failure.js';
import type { Job } from './options.js';

/** How many partitions each topic has. */
export interface PartitionCounts {
  readonly input: number;
  readonly output: number;
  readonly dropped: number;
}

/** A partition's first offset, and the one after its last. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

/** Also checks that the user's topics exist. */
export async function partitionCountsOf(admin: Admin, { topics }: Job): Promise<PartitionCounts> {
  const { input, output, dropped } = topics;
  const existing = await admin.listTopics();
  requireTopics(existing, { input, output, ...(dropped !== undefined && { dropped }) });
  const count = async (topic: string): Promise<number> => (await partitionsOf(admin, topic)).length;
  return { input: await count(input), output: await count(output), dropped: dropped ? await count(dropped) : 0 };
}

/** The clients notice new partitions only after minutes, and by then keys have long been going astray. */
export async function checkPartitionCount(admin: Admin, job: Job, counts: PartitionCounts): Promise<void> {
  const count = (await partitionsOf(admin, job.topics.input)).length;
  if (count !== counts.input) throw changedPartitions(job, counts.input, count);
}

export async function extentsOf(admin: Admin, topic: string): Promise<(partition: number) => Extent> {
  const offsets = await admin.fetchTopicOffsets(topic);
  const extents = new Map(offsets.map(({ partition, low, high }) => [partition, { start: +low, end: +high }]));
  return (partition) => {
    const extent = extents.get(partition);
    if (!extent || !(extent.start >= 0 && extent.end >= 0))
      throw new Error(`No offsets came for ${topic}/${partition}`);
    return extent;
  };
}

export function requireTopics(existing: readonly string[], topics: Readonly<Record<string, string>>): void {
  for (const [use, topic] of Object.entries(topics)) {
    if (!existing.includes(topic)) {
      throw fatal(`the ${use} topic "${topic}" does not exist, or this client may not see it. Create it first.`);
    }
  }
}

export const changedPartitions = ({ topics }: Job, stored: number, now: number): Error =>
  fatal(
    `the partition count of "${topics.input}" is ${now}, but the state in "${topics.state}" is for ${stored}. ` +
      'Keys have moved between partitions, so the state no longer fits them. Start again under a new name.',
  );

export async function partitionsOf(admin: Admin, topic: string): Promise<TopicMetadata['partitions']> {
  const answer = await admin.fetchTopicMetadata({ topics: [topic] });
  const described = Array.isArray(answer) ? answer : answer.topics;
  return described.find(({ name }) => name === topic)?.partitions ?? [];
}

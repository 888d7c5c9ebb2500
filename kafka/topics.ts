import type { Admin } from './clients/types.js';
import { fatal } from './failure.js';
import type { Job } from './options.js';
import { rest } from './waiting.js';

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

const STATE_CONFIG = [
  { name: 'cleanup.policy', value: 'compact' },
  // The segment being written is never compacted, so its size is the disk that old snapshots take.
  { name: 'segment.bytes', value: String(64 * 2 ** 20) },
  // A worker that has just lost a partition may still be reading the snapshot before the newest.
  { name: 'min.compaction.lag.ms', value: '60000' },
];

/** Checks the user's topics, and makes the state topic if there is none. */
export async function prepareTopics(admin: Admin, job: Job): Promise<PartitionCounts> {
  const { state, ...given } = job.topics;
  const existing = await admin.listTopics();
  requireTopics(existing, given);
  const [input = 0, output = 0, dropped = 0] = await countPartitions(admin, Object.values(given));
  if (!existing.includes(state)) await createStateTopic(admin, job, input);
  const [stored = 0] = await countPartitions(admin, [state]);
  if (stored !== input) throw changedPartitions(job, stored, input);
  return { input, output, dropped };
}

/** The clients notice new partitions only after minutes, and by then keys have long been going astray. */
export async function checkPartitionCount(admin: Admin, job: Job, counts: PartitionCounts): Promise<void> {
  const [count = 0] = await countPartitions(admin, [job.topics.input]);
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

async function countPartitions(admin: Admin, topics: string[]): Promise<(number | undefined)[]> {
  const answer = await admin.fetchTopicMetadata({ topics });
  const described = Array.isArray(answer) ? answer : answer.topics;
  return topics.map((topic) => described.find(({ name }) => name === topic)?.partitions.length);
}

async function createStateTopic(
  admin: Admin,
  { topics: { state }, signal }: Job,
  numPartitions: number,
): Promise<void> {
  try {
    await admin.createTopics({ topics: [{ topic: state, numPartitions, configEntries: STATE_CONFIG }] });
  } catch (error) {
    // kafkajs asks for the new topic at once, and the broker that it asks may not have heard yet.
    if ((error as { type?: unknown }).type !== 'UNKNOWN_TOPIC_OR_PARTITION') throw error;
  }
  while (!signal.aborted && !(await admin.listTopics()).includes(state)) await rest(100, signal);
}

import type { Admin, NewTopic } from '../clients/types.js';
import { fatal, hasCode, naming } from '../failure.js';
import type { Job } from '../options.js';
import { changedPartitions, partitionsOf } from '../topics.js';
import { rest } from '../waiting.js';

const COMPACTED = { name: 'cleanup.policy', value: 'compact' };
const TUNING = [
  // The segment being written is never compacted, so its size is the disk that old snapshots take.
  { name: 'segment.bytes', value: String(64 * 2 ** 20) },
  // A worker that has just lost a partition may still be reading the snapshot before the newest.
  { name: 'min.compaction.lag.ms', value: '60000' },
];

/** Makes the state topic of a new job, or checks the one that is there. */
export async function prepareStateTopic(admin: Admin, job: Job, partitions: number, isNewJob: boolean): Promise<void> {
  const { state } = job.topics;
  const exists = (await admin.listTopics()).includes(state);
  if (!exists && !isNewJob) throw stateIsGone(job, `"${state}" does not exist, or this client may not see it`);
  if (!exists) await naming(`making the topic "${state}"`, create(admin, job));
  else if (isNewJob) await checkCompacted(admin, job);
  const stored = (await partitionsOf(admin, state)).length;
  if (stored !== partitions) throw changedPartitions(job, stored, partitions);
}

export const stateIsGone = ({ name }: Job, finding: string): Error =>
  fatal(
    `the group "${name}" has read its input before, but ${finding}. Starting with no state would write every result ` +
      'again. If that is what you want, take a new name, or delete the group.',
  );

async function checkCompacted(admin: Admin, { dialect, name, topics }: Job): Promise<void> {
  // A client that may not ask is no reason to stop.
  if (await dialect.isCompacted(admin, topics.state, `${name}-check`).catch(() => true)) return;
  throw fatal(`retention would delete the state in "${topics.state}". Set its cleanup.policy to compact.`);
}

async function create(admin: Admin, { topics: { input, state }, signal }: Job): Promise<void> {
  const partitions = await partitionsOf(admin, input);
  const replicationFactor = Math.max(...partitions.map(({ replicas }) => replicas.length));
  const least = { topic: state, numPartitions: partitions.length, configEntries: [COMPACTED] };
  // With one replica, the broker's default is as good or better.
  const replicated = replicationFactor > 1 ? { ...least, replicationFactor } : least;
  await createFirstAllowed(admin, [{ ...replicated, configEntries: [COMPACTED, ...TUNING] }, replicated]);
  while (!signal.aborted && !(await admin.listTopics()).includes(state)) await rest(100, signal);
}

/** A managed service may forbid some settings. */
async function createFirstAllowed(admin: Admin, choices: NewTopic[]): Promise<void> {
  try {
    await admin.createTopics({ topics: choices.slice(0, 1) });
  } catch (error) {
    // kafkajs asks for the new topic at once, and the broker that it asks may not have heard yet.
    if ((error as { type?: unknown }).type === 'UNKNOWN_TOPIC_OR_PARTITION') return;
    if (choices.length === 1 || !hasCode(error, 'POLICY_VIOLATION', 'INVALID_CONFIG')) throw error;
    await createFirstAllowed(admin, choices.slice(1));
  }
}

import { asFatal, fatal, messageOf, quietly, warn } from './failure.js';
import { type Job, jobOf, type RunOnKafkaOptions } from './options.js';
import { prepareTopics } from './topics.js';
import { backoff, rest, untilAbort } from './waiting.js';
import { work } from './worker.js';

/** How long after an abort a worker waits for Kafka. What it could not commit is worked out again by the next. */
const GRACE = 20_000;
const START_GRACE = 1000;

/**
 * Runs a machine on each partition of a topic. Each process that calls this joins the consumer group `name`, and Kafka
 * shares the partitions among them. A reader of committed records sees each pane exactly once.
 *
 * It resolves after `signal` aborts. It recovers by itself from rebalances, fencing and broker outages, and rejects
 * only on what trying again would repeat, or if it cannot reach Kafka at the start.
 */
export async function runOnKafka<T, K, V>(options: RunOnKafkaOptions<T, K, V>): Promise<void> {
  const job = jobOf(options);
  const { signal } = job;
  const nextDelay = backoff();
  const progress = { hasConnected: false };
  while (!signal.aborted) {
    try {
      await joinOnce(job, () => (progress.hasConnected = true));
    } catch (error) {
      const lasting = asFatal(error, 'starting');
      if (lasting) throw lasting;
      // A wrong address or option must not look like a worker with nothing to do.
      if (!progress.hasConnected && !job.signal.aborted) throw fatal(`cannot start: ${messageOf(error)}.`, error);
      if (!job.signal.aborted) warn(`lost the connection to Kafka, and will join again: ${messageOf(error)}.`);
      await rest(nextDelay(), signal);
    }
  }
}

async function joinOnce(job: Job, onConnected: () => void): Promise<void> {
  const { kafka, signal } = job;
  const admin = kafka.admin();
  const prepared = admin.connect().then(() => prepareTopics(admin, job));
  const worked = prepared
    .then((counts) => (signal.aborted ? undefined : work(job, admin, counts, onConnected)))
    .finally(() => quietly(admin.disconnect()));
  // Until the topics are ready there is nothing to commit or to leave, so an abort need not wait long for a broker.
  const isPrepared = await untilAbort(quietly(prepared), signal);
  await untilAbort(worked, signal, isPrepared ? GRACE : START_GRACE);
}

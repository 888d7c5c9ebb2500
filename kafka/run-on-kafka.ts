import type { Pane } from '../src/machine/index.js';
import { asFatal, fatal, isInterruptedLogin, messageOf, quietly } from './failure.js';
import { type Job, jobOf, type RunOnKafkaOptions } from './options.js';
import { partitionCountsOf } from './topics.js';
import { backoff, endsWithin, rest, untilAbort } from './waiting.js';
import { GRACE, work } from './worker.js';

const DISCONNECT_PATIENCE = 5000;
const START_GRACE = 1000;
/** Some brokers close the socket on a wrong password, so at the start a login is not tried for ever. */
const FIRST_LOGINS = 5;

/**
 * Runs a machine on each partition of a topic. Each process that calls this joins the consumer group `name`, and Kafka
 * shares the partitions among them. A reader of committed records sees each result exactly once.
 *
 * It resolves after `signal` aborts. It recovers by itself from rebalances, fencing and broker outages, and rejects
 * only on what trying again would repeat, or if it cannot reach Kafka at the start.
 */
export async function runOnKafka<T, K, V, Out = Pane<K, V>>(options: RunOnKafkaOptions<T, K, V, Out>): Promise<void> {
  const job = jobOf(options);
  const stopReporting = job.monitor.start();
  await joinUntilAbort(job).finally(stopReporting);
}

async function joinUntilAbort(job: Job): Promise<void> {
  const { signal, monitor } = job;
  const nextDelay = backoff();
  const progress = { hasConnected: false };
  for (let tries = 1; !signal.aborted; tries++) {
    try {
      await joinOnce(job, () => (progress.hasConnected = true));
    } catch (error) {
      const lasting = asFatal(error, 'starting');
      if (lasting) throw lasting;
      if (job.signal.aborted) return;
      // A wrong address or option must not look like a worker with nothing to do.
      const mayPass = progress.hasConnected || (isInterruptedLogin(error) && tries < FIRST_LOGINS);
      if (!mayPass) throw fatal(`cannot start: ${messageOf(error)}.`, error);
      monitor.report('group', `lost the connection to Kafka, and will join again: ${messageOf(error)}.`);
      await rest(nextDelay(), signal);
    }
  }
}

async function joinOnce(job: Job, onConnected: () => void): Promise<void> {
  const { kafka, signal } = job;
  const admin = kafka.admin();
  const prepared = admin.connect().then(() => partitionCountsOf(admin, job));
  const worked = prepared
    .then((counts) => (signal.aborted ? undefined : work(job, admin, counts, onConnected)))
    .finally(() => endsWithin(quietly(admin.disconnect()), DISCONNECT_PATIENCE));
  // Until the topics are found there is nothing to commit or to leave, so an abort need not wait long for a broker.
  const isPrepared = await untilAbort(quietly(prepared), signal);
  await untilAbort(worked, signal, isPrepared ? GRACE : START_GRACE);
}

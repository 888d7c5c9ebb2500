import type { Message } from 'kafkajs';
import { judged, row, table } from '../report.js';
import {
  append,
  type Feed,
  type Job,
  newFeed,
  PARTITIONS,
  range,
  type Rig,
  SESSION_TIMEOUT,
  start,
  until,
  untilCommitted,
} from './rig.js';

/** At two commits a second, close to three hours of them. */
const COMMITS = 20_000;
/** A heartbeat, a retry and a commit interval may each fall either way. */
const NOISE_SECONDS = 2;
const AIM_SECONDS = 10;

/** `finished` are jobs that have read all of their feeds. */
export async function takeover(rig: Rig, finished: { long?: Job | undefined; large: Job }): Promise<void> {
  const { long, large } = finished;
  const runs: [run: string, job: Job][] = [['Large state', large]];
  if (long) {
    const short = { name: 'short', feed: await newFeed(rig, 'few-clicks', long.feed.pages, 4000) };
    await repeatLastCommit(rig, `${long.name}-state`);
    runs.unshift(['Short', short], ['Long', long]);
  }

  const title = `Seconds until the other worker has committed new input, with a session timeout of ${SESSION_TIMEOUT / 1000} s`;
  table(title, 'Run', 'Events', 'Records in the state topic', 'Open windows', 'After a stop', 'After a kill');
  let limits: readonly number[] | undefined;
  for (const [run, { name, feed }] of runs) {
    const events = feed.events * PARTITIONS;
    const seconds = await timeTakeovers(rig, name, feed);
    const records = (await rig.admin.fetchTopicOffsets(`${name}-state`)).reduce(
      (sum, { high }) => sum + Number(high),
      0,
    );
    limits ??= seconds.map((each) => each + NOISE_SECONDS);
    const figures = seconds.map((each, index) =>
      judged(each.toFixed(1), each < AIM_SECONDS && (run !== 'Long' || each <= (limits?.[index] ?? 0))),
    );
    row(run, ...[events, records, feed.pages].map((count) => count.toLocaleString('en')), ...figures);
  }
}

async function timeTakeovers(rig: Rig, name: string, feed: Feed): Promise<number[]> {
  const [heir] = await start(rig, 'worker', 1, name, feed);
  const seconds: number[] = [];
  for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
    const [leaver] = await start(rig, 'worker', 1, name, feed);
    let isWorking = false;
    const heard = leaver?.heard('first').finally(() => (isWorking = true));
    await until('a share of the partitions', () => append(rig, feed, 1).then(() => isWorking));
    await heard;
    await untilCommitted(rig, name, feed);

    const endedAt = Date.now();
    await leaver?.end(signal);
    await append(rig, feed, 1);
    await untilCommitted(rig, name, feed);
    seconds.push((Date.now() - endedAt) / 1000);
  }
  await heir?.end('SIGTERM');
  return seconds;
}

/** Gives the state topic the length of hours of running, none of it compacted, by writing its last commits again. */
async function repeatLastCommit({ kafka, admin, producer }: Rig, topic: string): Promise<void> {
  const ends = await admin.fetchTopicOffsets(topic);
  const logs = range(PARTITIONS).map((): Message[] => []);
  const unread = new Set(range(PARTITIONS));
  const consumer = kafka.consumer({ groupId: 'copier', maxWaitTimeInMs: 50 });
  consumer.on('consumer.end_batch_process', ({ payload: { partition, lastOffset } }) => {
    if (ends.some((end) => end.partition === partition && Number(end.high) === Number(lastOffset) + 1))
      unread.delete(partition);
  });
  await consumer.connect();
  await consumer.subscribe({ topics: [topic], fromBeginning: true });
  await consumer.run({
    eachMessage({ partition, message: { key, value } }) {
      if (String(key) !== 'claim') logs[partition]?.push({ partition, key, value });
      return Promise.resolve();
    },
  });
  await until('the state topic', () => !unread.size);
  await consumer.disconnect();

  // A last commit ends in the one chunk of its snapshot, and a head.
  const messages = range(100).flatMap(() => logs.flatMap((log) => log.slice(-2)));
  for (let commits = 0; commits < COMMITS; commits += 100) await producer.send({ topic, messages });
}

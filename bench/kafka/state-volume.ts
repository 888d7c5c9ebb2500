import { setTimeout } from 'node:timers/promises';
import type { KafkaMessage } from 'kafkajs';
import { judged, row, table } from '../report.js';
import { append, type Job, newFeed, PARTITIONS, type Rig, start, until, untilCommitted } from './rig.js';

const WINDOWS = 100_000;
const EVENTS_PER_SECOND = 20;
const SECONDS = 30;
const AIM_BYTES = 1_000_000;
const AIM_DELAY = 1500;

/** A large state that changes slowly. Each page has had one click, so each further one gives an early pane. */
export async function stateVolume(rig: Rig): Promise<Job> {
  const name = 'wide';
  const feed = { ...(await newFeed(rig, 'many-pages', WINDOWS, WINDOWS)), firesEarly: true };
  const [worker] = await start(rig, 'worker', 1, name, feed);
  await untilCommitted(rig, name, feed);

  const sentAt = new Map<string, number>();
  const delays: number[] = [];
  let bytes = 0;
  const stops = await Promise.all([
    watch(rig, `${name}-state`, ({ key, value }) => (bytes += (key?.length ?? 0) + (value?.length ?? 0))),
    watch(rig, 'counts', ({ key }) => delays.push(Date.now() - (sentAt.get(String(key)) ?? NaN))),
  ]);
  for (
    let due = Date.now();
    sentAt.size < EVENTS_PER_SECOND * SECONDS;
    due += (1000 * PARTITIONS) / EVENTS_PER_SECOND
  ) {
    await setTimeout(Math.max(0, due - Date.now()));
    const now = Date.now();
    for (const page of await append(rig, feed, 1)) sentAt.set(page, now);
  }
  await until('every pane', () => delays.length === sentAt.size);
  await Promise.all(stops.map((stop) => stop()));
  // So that the next worker has a journal to replay.
  await worker?.end('SIGKILL');

  const [median = NaN, longest = NaN] = [delays.sort((a, b) => a - b)[delays.length >> 1], delays.at(-1)];
  const title = `${WINDOWS.toLocaleString('en')} open windows, and ${EVENTS_PER_SECOND} events a second for ${SECONDS} s`;
  table(title, 'kB of state written', 'Median ms from event to pane', 'Longest');
  row(
    judged((bytes / 1000).toFixed(0), bytes < AIM_BYTES),
    String(median),
    judged(String(longest), longest < AIM_DELAY),
  );
  return { name, feed };
}

/** Hears the records that are committed from now on. Gives the function that stops it. */
async function watch(
  { kafka }: Rig,
  topic: string,
  hear: (record: KafkaMessage) => unknown,
): Promise<() => Promise<void>> {
  const consumer = kafka.consumer({ groupId: `${topic}-watcher`, maxWaitTimeInMs: 50 });
  const fetched = new Promise((resolve) => consumer.on('consumer.fetch', resolve));
  await consumer.connect();
  await consumer.subscribe({ topics: [topic] });
  await consumer.run({ eachMessage: ({ message }) => Promise.resolve(void hear(message)) });
  await fetched;
  return () => consumer.disconnect();
}

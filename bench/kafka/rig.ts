import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { Admin, Kafka, Producer } from 'kafkajs';
import { compile, current } from '../builds.js';
import type { Click, Orders, Report } from './protocol.js';

export const PARTITIONS = 4;
export const SESSION_TIMEOUT = 6000;
const PATIENCE = 120_000;

export interface Rig {
  readonly address: string;
  readonly kafka: Kafka;
  readonly admin: Admin;
  readonly producer: Producer;
}

/** An input topic. Each partition has its own pages, and a click each millisecond. */
export interface Feed {
  readonly topic: string;
  readonly pages: number;
  readonly firesEarly?: boolean;
  /** How many each partition has. */
  events: number;
}

export interface Job {
  readonly name: string;
  readonly feed: Feed;
}

export interface Contender {
  readonly heard: (type: Report['type']) => Promise<Report>;
  readonly end: (signal: 'SIGTERM' | 'SIGKILL') => Promise<unknown>;
}

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export async function until(what: string, check: () => boolean | Promise<boolean>): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  while (!(await check())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await setTimeout(25);
  }
}

export async function createTopic({ admin }: Rig, topic: string): Promise<void> {
  await admin.createTopics({ topics: [{ topic, numPartitions: PARTITIONS }], waitForLeaders: false });
  await until(topic, () => admin.fetchTopicOffsets(topic).then(Boolean, () => false));
}

export async function newFeed(rig: Rig, topic: string, pages: number, events: number): Promise<Feed> {
  const feed = { topic, pages, events: 0 };
  await createTopic(rig, topic);
  while (feed.events < events / PARTITIONS) await append(rig, feed, Math.min(2500, events / PARTITIONS - feed.events));
  return feed;
}

/** Gives the pages. */
export async function append({ producer }: Rig, feed: Feed, count: number): Promise<string[]> {
  const messages = range(PARTITIONS).flatMap((partition) =>
    range(count).map((index) => {
      const at = feed.events + index;
      const page = `/page/${(at * PARTITIONS + partition) % feed.pages}`;
      const click: Click = { page, user: (at * 7919) % 100_000, at: 1_800_000_000_000 + at };
      return { partition, key: page, value: JSON.stringify(click) };
    }),
  );
  await producer.send({ topic: feed.topic, messages });
  feed.events += count;
  return messages.map(({ key }) => key);
}

export const untilCommitted = ({ admin }: Rig, name: string, feed: Feed): Promise<void> =>
  until(`the commits of ${name}`, async () => {
    const [offsets] = await admin.fetchOffsets({ groupId: name, topics: [feed.topic] });
    return offsets?.partitions.every(({ offset }) => Number(offset) === feed.events) ?? false;
  });

/** Starts them at the same moment, once all are loaded. */
export async function start(
  { address }: Rig,
  role: Orders['role'],
  count: number,
  name: string,
  feed: Feed,
): Promise<Contender[]> {
  const program = compile('kafka/contender.ts', current);
  const events = feed.events * PARTITIONS;
  const orders: Orders = {
    role,
    address,
    name,
    input: feed.topic,
    output: 'counts',
    events,
    firesEarly: feed.firesEarly ?? false,
    sessionTimeout: SESSION_TIMEOUT,
  };
  const children = range(count).map(() => fork(program, [JSON.stringify(orders)], { execArgv: [] }));
  const contenders = children.map((child): Contender => {
    const reports = new Map<Report['type'], Report>();
    const closed = once(child, 'exit');
    child.on('message', (report: Report) => reports.set(report.type, report));
    return {
      heard: (type) => until(`a ${role}'s "${type}"`, () => reports.has(type)).then(() => reports.get(type) as Report),
      end(signal) {
        child.kill(signal);
        return closed;
      },
    };
  });
  await Promise.all(contenders.map((contender) => contender.heard('ready')));
  for (const child of children) child.send('go');
  return contenders;
}

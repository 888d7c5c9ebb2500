// Starts a broker and two workers, kills one of them as clicks flow, and compares the counts with the clicks.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { Pane } from 'rxjs-event-time/core';
import { startBroker } from '../../kafka/broker/broker.js';
import { kafkaJsClient } from '../../kafka/broker/clients.js';
import type { Click } from './worker.js';

const PAGES = ['/', '/about', '/basket', '/checkout', '/help', '/news', '/offers', '/search'];
const PATIENCE = 120_000;

console.log('Starting a broker on localhost. The first time, Maven fetches 43 MB.');
const broker = await startBroker();
const kafka = kafkaJsClient(broker.address);
const admin = kafka.admin();
const producer = kafka.producer();
// One worker at a time writes each partition of the output, so kafkajs can tell its aborted records.
const reader = kafka.consumer({ groupId: 'reader', maxWaitTimeInMs: 100 });
const sent = new Map<string, number>();
const counted = new Map<string, number>();
let time = 0;

const total = (counts: Map<string, number>): number => [...counts.values()].reduce((sum, count) => sum + count, 0);
const add = (counts: Map<string, number>, page: string, count: number): unknown =>
  counts.set(page, (counts.get(page) ?? 0) + count);
const send = (clicks: Click[]): Promise<unknown> =>
  producer.send({
    topic: 'clicks',
    messages: clicks.map((click) => ({ key: click.page, value: JSON.stringify(click) })),
  });

async function sendClicks(): Promise<void> {
  const clicks = PAGES.flatMap((page) =>
    Array.from({ length: 1 + Math.floor(Math.random() * 50) }, () => ({ page, at: time })),
  );
  await send(clicks);
  for (const { page } of clicks) add(sent, page, 1);
  time += 100;
}

async function until(isDone: () => boolean | Promise<boolean>, meanwhile?: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  while (!(await isDone())) {
    if (Date.now() > deadline) throw new Error('The example gave up waiting.');
    await meanwhile?.();
    await setTimeout(100);
  }
}

async function groupHas(workers: number): Promise<boolean> {
  const [group] = (await admin.describeGroups(['clicks-per-page'])).groups;
  return group?.state === 'Stable' && group.members.length === workers;
}

/** Clicks flow until all that were sent before have been counted. */
async function catchUp(): Promise<void> {
  const before = new Map(sent);
  await until(() => PAGES.every((page) => (counted.get(page) ?? 0) > (before.get(page) ?? 0)), sendClicks);
  console.log(`${total(sent)} clicks sent, ${total(counted)} counted in closed windows.`);
}

await Promise.all([admin.connect(), producer.connect(), reader.connect()]);
await admin.createTopics({
  topics: ['clicks', 'counts'].map((topic) => ({ topic, numPartitions: 4 })),
  waitForLeaders: false,
});
await until(async () => (await admin.listTopics()).length >= 2);
await reader.subscribe({ topics: ['counts'], fromBeginning: true });
await reader.run({
  eachMessage({ message }) {
    const pane = JSON.parse(String(message.value)) as Pane<string, number>;
    add(counted, pane.key, pane.value);
    return Promise.resolve();
  },
});

const startWorker = (): ReturnType<typeof fork> => fork(new URL('worker.ts', import.meta.url), [broker.address]);
const [victim, survivor] = [startWorker(), startWorker()];
process.once('exit', () => [victim, survivor].forEach((worker) => worker.kill('SIGKILL')));
await until(() => groupHas(2), sendClicks);
console.log('Two workers share four partitions.');
await catchUp();

victim.kill('SIGKILL');
console.log('One is killed, with its windows open. Kafka gives it 6 s to answer.');
await until(() => groupHas(1), sendClicks);
console.log('The other takes over.');
await catchUp();

// A click from a minute later closes each page's last window. Its own stays open, so it is in neither total.
await send(PAGES.map((page) => ({ page, at: time + 60_000 })));
await until(() => total(counted) >= total(sent));
survivor.kill('SIGTERM');
await once(survivor, 'exit');
await Promise.all([admin.disconnect(), producer.disconnect(), reader.disconnect()]);
await broker.stop();

console.table(Object.fromEntries(PAGES.map((page) => [page, { sent: sent.get(page), counted: counted.get(page) }])));
const agree = PAGES.every((page) => sent.get(page) === counted.get(page));
console.log(agree ? 'The totals agree.' : 'The totals differ.');
process.exitCode = agree ? 0 : 1;

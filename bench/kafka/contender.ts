// One process of the Kafka benchmark: a worker, or a consumer that only reads and decodes.

import { once } from 'node:events';
import { countOf, countTrigger, createWindowMachine, earlyAndLate, tumbling } from 'rxjs-event-time/core';
import { type KafkaRecord, runOnKafka } from 'rxjs-event-time/kafka';
import { clientUnderTest, confluentFolder } from '../../kafka/broker/clients.js';
import type { Click, Orders, Report } from './protocol.js';

const { role, address, name, input, output, events, firesEarly, sessionTimeout } = JSON.parse(
  String(process.argv[2]),
) as Orders;
const kafka = clientUnderTest(address);
const stopping = new AbortController();
let decoded = 0;

function report(type: Report['type']): void {
  const { user, system } = process.cpuUsage();
  process.send?.({
    type,
    at: Date.now(),
    cpuMicros: user + system,
    rss: process.resourceUsage().maxRSS,
  } satisfies Report);
}

function decode({ value }: KafkaRecord): Click {
  if (++decoded === 1) report('first');
  return JSON.parse(String(value)) as Click;
}

function work(): Promise<void> {
  const machine = createWindowMachine({
    timeDomain: 'event',
    window: tumbling('1m'),
    timestamp: (click: Click) => click.at,
    key: (click) => click.page,
    aggregate: countOf(),
    ...(firesEarly && { trigger: earlyAndLate({ early: countTrigger(2) }) }),
  });
  const consumer = { sessionTimeout };
  return runOnKafka({ kafka, name, input, output, machine, decode, consumer, signal: stopping.signal });
}

/** Fetches as a worker does. */
async function read(): Promise<void> {
  const common = { groupId: name, maxWaitTimeInMs: 200 };
  const tuning = {
    'js.consumer.max.batch.size': 2000,
    'js.consumer.max.cache.size.per.worker.ms': 300,
    'fetch.queue.backoff.ms': 10,
  };
  const consumer = kafka.consumer(
    confluentFolder ? { ...tuning, kafkaJS: { ...common, fromBeginning: true } } : common,
  );
  await consumer.connect();
  await consumer.subscribe({ topics: [input], ...(!confluentFolder && { fromBeginning: true }) });
  await consumer.run({
    eachBatch({ batch }) {
      for (const record of batch.messages) decode(record);
      if (decoded === events) report('last');
      return Promise.resolve();
    },
  });
  await once(stopping.signal, 'abort');
  await consumer.disconnect();
}

process.on('SIGTERM', () => stopping.abort());
process.on('disconnect', () => process.exit());
report('ready');
await once(process, 'message');
await (role === 'worker' ? work() : read());
report('stopped');
process.disconnect();

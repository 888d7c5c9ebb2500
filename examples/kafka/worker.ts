// A whole worker. Start as many as the input has partitions. It is on kafkajs, which needs no native binary.

import { Kafka, logLevel } from 'kafkajs';
import { countOf, createWindowMachine, tumbling } from 'rxjs-event-time/core';
import { runOnKafka } from 'rxjs-event-time/kafka';

export interface Click {
  page: string;
  at: number;
}

const machine = createWindowMachine({
  timeDomain: 'event',
  window: tumbling('1s'),
  timestamp: (click: Click) => click.at,
  key: (click) => click.page,
  aggregate: countOf(),
});

const stopping = new AbortController();
process.once('SIGTERM', () => stopping.abort());

await runOnKafka({
  kafka: new Kafka({ brokers: process.argv.slice(2), logLevel: logLevel.NOTHING }),
  name: 'clicks-per-page',
  input: 'clicks',
  output: 'counts',
  machine,
  consumer: { sessionTimeout: 6000 },
  signal: stopping.signal,
});

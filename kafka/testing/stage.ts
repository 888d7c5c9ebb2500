import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { PartitionAssigners } from 'kafkajs';
import { afterAll, beforeAll, expect, onTestFailed, onTestFinished, vi } from 'vitest';
import { startBroker } from '../broker/broker.js';
import { runOnKafka } from '../index.js';
import { clientUnderTest, kafkaJsClient } from '../broker/clients.js';
import { mendCluster } from '../clients/kafkajs-cluster.js';
import { eventAt, machines, unbrokenRun } from './machines.js';

export const SESSION_TIMEOUT = 6000;
const END = 'end of test';

/** Waits for a check to stop throwing. The limit only guards against a hang. */
export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 50 });

export const range = (length) => Array.from({ length }, (_, index) => index);

/** Without this a reader on kafkajs may be given aborted records. */
const partitionAssigners = [
  (given) => PartitionAssigners.roundRobin({ ...given, cluster: mendCluster(given.cluster) }),
];

/** Keeps the test's warnings from the console. Gives a function that lists those that match. */
export function catchWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  return (pattern) => warn.mock.calls.flat().filter((text) => pattern.test(text));
}

/** Runs a worker until it has committed all that was sent, or those offsets. */
export async function runToEnd(job, machine = machines.counts(), options = {}, offsets = undefined) {
  const worker = job.start(machine, options);
  await Promise.race([job.committed(offsets), worker.ended]);
  await worker.stop();
}

/** Starts a broker for the test file, and gives a function that sets a test's topics up on it. */
export function useBroker(settings) {
  let broker;
  let jobs = 0;
  beforeAll(async () => {
    broker = await startBroker(settings);
  });
  afterAll(() => broker?.stop());
  return (topics) => stage(broker, `job${++jobs}`, topics);
}

async function stage(broker, name, { partitions = 1, outputPartitions = partitions, inputConfig, outputConfig } = {}) {
  const kafka = kafkaJsClient(broker.address);
  const [admin, producer] = [kafka.admin(), kafka.producer()];
  const names = { name, input: `${name}-in`, output: `${name}-out`, dropped: `${name}-dropped` };
  const options = { ...names, consumer: { sessionTimeout: SESSION_TIMEOUT } };
  const sent = range(partitions).map(() => []);
  let reads = 0;
  await Promise.all([admin.connect(), producer.connect()]);
  onTestFinished(() => Promise.all([admin.disconnect(), producer.disconnect()]));

  async function createTopic(topic, numPartitions, config = {}, replicationFactor = 1) {
    const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
    await admin.createTopics({
      topics: [{ topic, numPartitions, replicationFactor, configEntries }],
      waitForLeaders: false,
    });
    await eventually(() => admin.fetchTopicOffsets(topic));
  }

  const write = (messages, topic = names.input) => producer.send({ topic, messages });

  async function send(partition, events) {
    await write(events.map((event) => ({ partition, key: String(event.user), value: JSON.stringify(event) })));
    sent[partition].push(...events);
  }

  async function deleteTopic(topic) {
    await admin.deleteTopics({ topics: [topic] });
    await eventually(async () => expect(await admin.listTopics()).not.toContain(topic));
  }

  /** Opens a transaction of a producer of its own. */
  async function transaction(id) {
    const source = kafka.producer({ transactionalId: `${name}-${id}` });
    await source.connect();
    onTestFinished(() => source.disconnect());
    const open = await eventually(() => source.transaction());
    const sendEvents = (events) =>
      open.send({ topic: names.input, messages: events.map((event) => ({ value: JSON.stringify(event) })) });
    return { send: sendEvents, commit: () => open.commit(), abort: () => open.abort() };
  }

  const nextEvents = (partition, count) =>
    range(count).map((index) => eventAt(partition, sent[partition].length + index));
  const sendMore = (count) => Promise.all(sent.map((_, partition) => send(partition, nextEvents(partition, count))));

  /** All committed records of a topic, by partition. It reads up to records of its own, which it writes first. */
  async function read(topic) {
    const sentinel = `${END} ${++reads}`;
    const records = (await admin.fetchTopicOffsets(topic)).map(() => []);
    await write(
      records.map((_, partition) => ({ partition, key: END, value: sentinel })),
      topic,
    );
    const consumer = kafka.consumer({ groupId: `${name}-reader-${reads}`, maxWaitTimeInMs: 50, partitionAssigners });
    const ended = new Set();
    await consumer.connect();
    await consumer.subscribe({ topics: [topic], fromBeginning: true });
    await consumer.run({
      autoCommit: false,
      async eachBatch({ batch: { partition, messages } }) {
        for (const record of messages) {
          if (String(record.key) !== END) records[partition].push(record);
          else if (String(record.value) === sentinel) ended.add(partition);
        }
      },
    });
    await eventually(() => expect(ended.size).toBe(records.length)).finally(() => consumer.disconnect());
    return records;
  }

  const readJson = async (topic) => (await read(topic)).map((records) => records.map(({ value }) => JSON.parse(value)));

  async function committedOffsets() {
    const [{ partitions }] = await admin.fetchOffsets({ groupId: name, topics: [names.input] });
    return partitions.sort((a, b) => a.partition - b.partition).map(({ offset }) => Math.max(0, Number(offset)));
  }

  const committed = (offsets = sent.map((events) => events.length)) =>
    eventually(async () => expect(await committedOffsets()).toEqual(offsets));

  await Promise.all([
    createTopic(names.input, partitions, inputConfig),
    createTopic(names.output, outputPartitions, outputConfig),
    createTopic(names.dropped, partitions),
  ]);

  return {
    ...{ ...names, state: `${name}-state`, broker, kafka, admin, sent },
    ...{
      createTopic,
      deleteTopic,
      transaction,
      write,
      send,
      nextEvents,
      sendMore,
      read,
      readJson,
      committed,
      committedOffsets,
    },
    members: async () => (await admin.describeGroups([name])).groups[0].members.length,
    panes: () => readJson(names.output),
    drops: () => readJson(names.dropped),
    start: (machine, more) => startHere({ kafka: clientUnderTest(broker.address), machine, ...options, ...more }),
    spawn: (machine, more) => startProcess({ address: broker.address, machine, ...options, ...more }),

    /** Keeps events coming until `work` is done. */
    async whileSending(work, sendSome = () => sendMore(20)) {
      const done = new AbortController();
      const sending = (async () => {
        while (!done.signal.aborted) await sendSome().then(() => setTimeout(100));
      })();
      await work().finally(() => done.abort());
      await sending;
    },

    async expectUnbrokenRun(machine, elementOf = (event) => event) {
      const runs = sent.map((events) => unbrokenRun(machine, events.map(elementOf)));
      expect(runs.every(({ panes }) => panes.length)).toBe(true);
      const written = await read(names.output);
      const bySource = sent.map((_, source) =>
        written
          .flat()
          .filter(({ headers }) => String(headers['source-partition']) === String(source))
          .map(({ value }) => JSON.parse(value)),
      );
      // Where results are placed by key, only those of one key have an order.
      const inOrder = (panes) =>
        outputPartitions === partitions ? panes : panes.toSorted((a, b) => a.key.localeCompare(b.key));
      expect(bySource.map(inOrder)).toEqual(runs.map(({ panes }) => inOrder(panes)));
      if (outputPartitions === partitions)
        expect(written.map(({ length }) => length)).toEqual(runs.map(({ panes }) => panes.length));
      expect(await readJson(names.dropped)).toEqual(runs.map(({ drops }) => drops));
    },
  };
}

function startHere(options) {
  const stopping = new AbortController();
  let status;
  const ended = runOnKafka({ signal: stopping.signal, onStatus: (newest) => (status = newest), ...options });
  ended.catch(() => undefined);
  function stop() {
    stopping.abort();
    return ended;
  }
  onTestFinished(() => stop().catch(() => undefined));
  return { ended, stop, status: () => status };
}

function startProcess(options) {
  const child = fork(new URL('worker-process.ts', import.meta.url), [JSON.stringify(options)], {
    execArgv: ['--import', 'tsx'],
    stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
  });
  const exited = once(child, 'exit');
  const messages = [];
  const worker = {
    warnings: '',
    signal: (signal) => child.kill(signal),
    /** Waits until it next has panes to commit. */
    async works() {
      const seen = messages.length;
      await eventually(() => expect(messages.slice(seen), worker.warnings).toContain('commit'));
    },
    /** It gets the signal when it has sent panes and state, and has yet to commit them. */
    async signalInTransaction(signal) {
      child.send(signal);
      await eventually(() => expect(messages, worker.warnings).toContain(signal));
    },
    async stop() {
      child.kill('SIGTERM');
      expect(await exited, worker.warnings).toEqual([0, null]);
    },
  };
  child.on('message', (message) => messages.push(message));
  child.stderr.on('data', (text) => (worker.warnings += text));
  child.on('exit', (code, signal) => (worker.warnings += `It ended with ${signal ?? code}.`));
  onTestFailed(() => console.error(`A worker of ${options.name} said:\n${worker.warnings}`));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  return worker;
}

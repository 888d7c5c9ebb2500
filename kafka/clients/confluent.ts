import { hasCode, isLasting, quietly } from '../failure.js';
import {
  type Dialect,
  FETCH_WAIT,
  heartbeatFor,
  type Listener,
  type Member,
  steering,
  type Subscription,
} from './dialect.js';
import { groupOffsets, readOffsets, type OffsetStore } from './confluent-offsets.js';
import type { BatchPayload, Consumer, KafkaClient, Producer, Transaction } from './types.js';

/** The librdkafka consumer, which alone knows of the markers that it has passed, and of what it was refused. */
interface NativeConsumer {
  position(): { partition: number; offset?: number }[];
  consume(count: number, done: (error: unknown, records: unknown) => void): void;
}

interface ConfluentConsumer extends Consumer, OffsetStore {
  _getInternalClient(): NativeConsumer;
}

const ASSIGN_PARTITIONS = -175;
const PURGED_IN_QUEUE = -152;
/** The client's default of 32 is slow, and no bound at all holds the whole backlog in memory. */
const BATCH_SIZE = 2000;
const CACHE_MILLIS = 300;
const LOOK_INTERVAL = 250;
const OFFSETS_PATIENCE = 10_000;

export function confluentDialect(kafka: KafkaClient): Dialect {
  const producer = (transactionalId: string): Producer =>
    kafka.producer({ kafkaJS: { transactionalId, allowAutoTopicCreation: false } });
  return {
    producer,
    member: (subscription, listener) => member(kafka, subscription, listener),
    causeOf,
    isCompacted: (_admin, topic, transactionalId) => refusesKeyless(producer(transactionalId), topic),
  };
}

/** When a transaction fails, its sends are only said to be purged. It can no longer commit, and trying gives the cause. */
async function causeOf(error: unknown, transaction: Transaction): Promise<unknown> {
  if ((error as { code?: unknown }).code !== PURGED_IN_QUEUE) return error;
  return transaction.commit().then(
    () => error,
    (cause: unknown) => cause,
  );
}

/** The client cannot read a topic's settings, but only a compacted topic refuses a record with no key. */
async function refusesKeyless(producer: Producer, topic: string): Promise<boolean> {
  try {
    await producer.connect();
    const transaction = await producer.transaction();
    await transaction.send({ topic, messages: [{ value: '' }] }).finally(() => quietly(transaction.abort()));
    return false;
  } catch (error) {
    if (hasCode(error, 'INVALID_RECORD')) return true;
    throw error;
  } finally {
    await quietly(producer.disconnect());
  }
}

/** The client only logs that it may not join or read, and tries for ever. */
function watchRefusals(native: NativeConsumer, listener: Listener): void {
  const consume = native.consume.bind(native);
  native.consume = (count, done) =>
    consume(count, (error, records) => {
      done(error, records);
      if (isLasting(error)) listener.onCrash(error);
    });
}

/** Before the consumer runs, a request that was refused only times out, and the refusal waits in its queue. */
const refusalIn = (native: NativeConsumer): Promise<unknown> =>
  new Promise((resolve) => native.consume(1, (error) => resolve(isLasting(error) ? error : undefined)));

/** The client wants librdkafka's names, which have a dot or an underscore, at the top, and KafkaJS's names nested. */
function configOf({ groupId, options: { kafkaJS: nested, ...given } }: Subscription): object {
  const entries = Object.entries({ ...given, ...(nested as object | undefined) });
  const native = Object.fromEntries(entries.filter(([name]) => /[._]/.test(name)));
  const kafkaJS = Object.fromEntries(entries.filter(([name]) => !(name in native)));
  const isClassic = (native['group.protocol'] ?? 'classic') === 'classic';
  return {
    'js.consumer.max.batch.size': BATCH_SIZE,
    'js.consumer.max.cache.size.per.worker.ms': CACHE_MILLIS,
    // With a full queue the client would otherwise rest for a second, and the worker drains it far sooner.
    'fetch.queue.backoff.ms': 10,
    ...native,
    kafkaJS: {
      maxWaitTimeInMs: FETCH_WAIT,
      allowAutoTopicCreation: false,
      // So that a rebalance takes away, and has restored elsewhere, only the partitions that move.
      ...(isClassic && { partitionAssignors: ['cooperative-sticky'] }),
      ...heartbeatFor(kafkaJS),
      ...kafkaJS,
      groupId,
      fromBeginning: true,
      autoCommit: false,
    },
  };
}

/** How far a partition has been handed over since its last seek. */
interface Cursor {
  next: number;
  isSeekProven: boolean;
  /** The client's position at the last look, if no batch has come since. */
  position?: number | undefined;
}

function member(kafka: KafkaClient, subscription: Subscription, listener: Listener): Member {
  const { topic } = subscription;
  const consumer = kafka.consumer({ ...configOf(subscription), rebalance_cb: onRebalance }) as ConfluentConsumer;
  const { pause, seek } = steering(consumer, topic);
  const assigned = new Set<number>();
  const cursors = new Map<number, Cursor>();
  const offsets = groupOffsets(consumer, topic);
  let isInBatch = false;
  let isRunning = false;
  let watch: NodeJS.Timeout | undefined;

  function onRebalance({ code }: { code: number }, changed: readonly { partition: number }[]): void {
    for (const { partition } of changed) {
      cursors.delete(partition);
      offsets.forget(partition);
      if (code === ASSIGN_PARTITIONS) assigned.add(partition);
      else assigned.delete(partition);
    }
    listener.onAssigned([...assigned]);
  }

  async function eachBatch(payload: BatchPayload): Promise<void> {
    const { partition, messages } = payload.batch;
    const cursor = cursors.get(partition);
    if (cursor && !cursor.isSeekProven) {
      cursor.isSeekProven = true;
      // The client only logs a seek that fails, as one does before the partition's first fetch. Now it cannot.
      if (Number(messages[0]?.offset) > cursor.next) {
        seek(partition, cursor.next);
        return;
      }
    }
    isInBatch = true;
    try {
      await listener.onBatch(payload);
    } finally {
      isInBatch = false;
    }
    if (cursor) Object.assign(cursor, { next: Number(payload.batch.lastOffset()) + 1, position: undefined });
  }

  /** The position counts records that still wait in the client's cache, so it is believed only once it is at rest. */
  function reportEmptySpans(): void {
    for (const { partition, offset } of consumer._getInternalClient().position()) {
      const cursor = cursors.get(partition);
      if (!cursor) continue;
      const position = isInBatch ? undefined : offset;
      if (position && position === cursor.position) listener.onEmptySpan?.(partition, cursor.next, position);
      cursor.position = position;
    }
  }

  function look(): void {
    void offsets.flush();
    try {
      reportEmptySpans();
    } catch (error) {
      listener.onCrash(error);
    }
  }

  return {
    connect: () => consumer.connect(),
    async join() {
      isRunning = true;
      watchRefusals(consumer._getInternalClient(), listener);
      await consumer.subscribe({ topics: [topic] });
      await consumer.run({ eachBatch });
      if (listener.onEmptySpan) watch = setInterval(look, LOOK_INTERVAL);
    },
    async leave() {
      clearInterval(watch);
      await offsets.flush();
      await consumer.disconnect();
    },
    pause(partition) {
      cursors.delete(partition);
      pause(partition);
    },
    seek(partition, offset) {
      cursors.set(partition, { next: offset, isSeekProven: false });
      seek(partition, offset);
    },
    seesOtherTopics: false,
    async groupOffsets(_admin, partitions) {
      try {
        return [{ topic, partitions: await readOffsets(consumer, topic, Array(partitions).keys(), OFFSETS_PATIENCE) }];
      } catch (error) {
        throw (isRunning ? undefined : await refusalIn(consumer._getInternalClient())) ?? error;
      }
    },
    setOffsetAfter(partition, offset) {
      if (assigned.has(partition)) offsets.set(partition, offset);
    },
  };
}

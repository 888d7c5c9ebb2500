import {
  type Dialect,
  FETCH_WAIT,
  heartbeatFor,
  type Listener,
  type Member,
  steering,
  type Subscription,
} from './dialect.js';
import type { BatchPayload, Consumer, KafkaClient } from './types.js';

interface Events {
  'consumer.group_join': { memberAssignment: Partial<Record<string, number[]>> };
  'consumer.end_batch_process': {
    partition: number;
    batchSize: number;
    firstOffset: string | null;
    lastOffset: string;
  };
  'consumer.crash': { error: unknown };
}

interface KafkaJsConsumer extends Consumer {
  subscribe(subscription: { topics: string[]; fromBeginning: boolean }): Promise<void>;
  run(config: { eachBatch: (payload: BatchPayload) => Promise<void>; autoCommit: boolean }): Promise<void>;
  on<Name extends keyof Events>(name: Name, listener: (event: { payload: Events[Name] }) => void): void;
}

export const kafkaJsDialect = (kafka: KafkaClient): Dialect => ({
  producer: (transactionalId) => kafka.producer({ transactionalId, allowAutoTopicCreation: false }),
  member: (subscription, listener) => member(kafka, subscription, listener),
});

function member(kafka: KafkaClient, { groupId, topic, options }: Subscription, listener: Listener): Member {
  const consumer = kafka.consumer({
    maxWaitTimeInMs: FETCH_WAIT,
    allowAutoTopicCreation: false,
    ...heartbeatFor(options),
    ...options,
    groupId,
    // A consumer that restarts by itself forgets what was paused, and may do so after it was told to disconnect.
    retry: { ...(options.retry as object | undefined), restartOnFailure: () => Promise.resolve(false) },
  }) as KafkaJsConsumer;

  consumer.on('consumer.group_join', ({ payload }) => listener.onAssigned(payload.memberAssignment[topic] ?? []));
  consumer.on('consumer.crash', ({ payload }) => listener.onCrash(payload.error));
  // A fetch of nothing but markers and aborted records never reaches `eachBatch`.
  consumer.on('consumer.end_batch_process', ({ payload: { partition, batchSize, firstOffset, lastOffset } }) => {
    if (!batchSize && firstOffset) listener.onEmptySpan?.(partition, Number(firstOffset), Number(lastOffset) + 1);
  });

  async function eachBatch(payload: BatchPayload): Promise<void> {
    const { batch } = payload;
    await listener.onBatch(payload);
    listener.onEmptySpan?.(batch.partition, Number(batch.messages.at(-1)?.offset) + 1, Number(batch.lastOffset()) + 1);
  }

  return {
    connect: () => consumer.connect(),
    async join() {
      await consumer.subscribe({ topics: [topic], fromBeginning: true });
      await consumer.run({ eachBatch, autoCommit: false });
    },
    leave: () => consumer.disconnect(),
    setOffsetIn(transaction, partition, offset) {
      const offsets = {
        consumerGroupId: groupId,
        topics: [{ topic, partitions: [{ partition, offset: String(offset) }] }],
      };
      return transaction.sendOffsets(offsets);
    },
    ...steering(consumer, topic),
  };
}

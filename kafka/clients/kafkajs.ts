import {
  type Dialect,
  FETCH_WAIT,
  heartbeatFor,
  type Listener,
  type Member,
  steering,
  type Subscription,
} from './dialect.js';
import { roundRobin } from './kafkajs-assigner.js';
import { type Cluster, logEndsOf, mendCluster } from './kafkajs-cluster.js';
import type { Admin, BatchPayload, Consumer, KafkaClient, TopicOffsets } from './types.js';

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

interface KafkaJsAdmin extends Admin {
  fetchOffsets(options: { groupId: string }): Promise<TopicOffsets[]>;
  describeConfigs(query: { resources: { type: number; name: string; configNames: string[] }[] }): Promise<{
    resources: { configEntries: { configValue: string }[] }[];
  }>;
}

type AssignerFactory = (given: { cluster: Cluster }) => unknown;

const TOPIC_RESOURCE = 2;

export const kafkaJsDialect = (kafka: KafkaClient): Dialect => ({
  producer: (transactionalId) => kafka.producer({ transactionalId, allowAutoTopicCreation: false }),
  member: (subscription, listener) => member(kafka, subscription, listener),
  async isCompacted(admin, name) {
    const query = { resources: [{ type: TOPIC_RESOURCE, name, configNames: ['cleanup.policy'] }] };
    const { resources } = await (admin as KafkaJsAdmin).describeConfigs(query);
    return resources.every(({ configEntries }) => configEntries.every(({ configValue }) => configValue === 'compact'));
  },
});

/** kafkajs does not keep the reason, which may pass or be a missing ACL. */
function withHint(error: unknown): never {
  if ((error as Error).name !== 'KafkaJSGroupCoordinatorNotFound') throw error;
  throw new Error('The group has no coordinator, or this client is not authorized to see it', { cause: error });
}

function member(kafka: KafkaClient, { groupId, topic, options }: Subscription, listener: Listener): Member {
  let cluster: Cluster | undefined;
  // An assigner is the one thing to which kafkajs hands a consumer's cluster.
  const assigners = ((options.partitionAssigners ?? [roundRobin]) as AssignerFactory[]).map(
    (create): AssignerFactory =>
      (given) => {
        cluster ??= mendCluster(given.cluster);
        return create(given);
      },
  );
  const consumer = kafka.consumer({
    maxWaitTimeInMs: FETCH_WAIT,
    allowAutoTopicCreation: false,
    ...heartbeatFor(options),
    ...options,
    groupId,
    partitionAssigners: assigners,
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
    logEnds: async () => (cluster ? logEndsOf(cluster, topic) : new Map()),
    seesOtherTopics: true,
    groupOffsets: (admin) => (admin as KafkaJsAdmin).fetchOffsets({ groupId }).catch(withHint),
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

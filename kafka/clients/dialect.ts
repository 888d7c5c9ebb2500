import type { Admin, BatchPayload, Consumer, Producer, TopicOffsets, Transaction } from './types.js';

/** Hides how the clients differ. */
export interface Dialect {
  readonly producer: (transactionalId: string) => Producer;
  readonly member: (subscription: Subscription, listener: Listener) => Member;
  /** The real cause of a send's error, for a client that hides it. */
  readonly causeOf?: (error: unknown, transaction: Transaction) => Promise<unknown>;
  /** Rejects if it cannot tell. It may need a producer of that id. */
  readonly isCompacted: (admin: Admin, topic: string, transactionalId: string) => Promise<boolean>;
}

export interface Subscription {
  readonly groupId: string;
  readonly topic: string;
  /** For the client's consumer. */
  readonly options: Readonly<Record<string, unknown>>;
}

export interface Listener {
  /** Gets all the partitions that the member now has. Where they will be read from is unknown until a seek. */
  readonly onAssigned: (partitions: readonly number[]) => void;
  readonly onBatch: (payload: BatchPayload) => Promise<void>;
  /** The offsets from `start` up to, but not including, `end` hold only transaction markers and aborted records. */
  readonly onEmptySpan?: (partition: number, start: number, end: number) => void;
  /** The member has given up. */
  readonly onCrash: (error: unknown) => void;
}

/** A consumer of one topic in a group. It commits no offset by itself, and without one starts from the oldest record. */
export interface Member {
  readonly connect: () => Promise<void>;
  readonly join: () => Promise<void>;
  readonly leave: () => Promise<void>;
  readonly pause: (partition: number) => void;
  /** Also resumes the partition. */
  readonly seek: (partition: number, offset: number) => void;
  /** Where each partition's log ends, for a client whose admin tells only where its first open transaction starts. */
  readonly logEnds?: () => Promise<ReadonlyMap<number, number>>;
  /** Whether `groupOffsets` also tells of other topics. */
  readonly seesOtherTopics: boolean;
  /** The group's offsets in the topic, which has that many partitions. */
  readonly groupOffsets: (admin: Admin, partitions: number) => Promise<TopicOffsets[]>;
  /** No input is read from the group's offset. A client sets it either in the transaction, or once that is committed. */
  readonly setOffsetIn?: (transaction: Transaction, partition: number, offset: number) => Promise<void>;
  readonly setOffsetAfter?: (partition: number, offset: number) => void;
}

export function steering(consumer: Consumer, topic: string): Pick<Member, 'pause' | 'seek'> {
  return {
    pause: (partition) => consumer.pause([{ topic, partitions: [partition] }]),
    seek(partition, offset) {
      consumer.resume([{ topic, partitions: [partition] }]);
      consumer.seek({ topic, partition, offset: String(offset) });
    },
  };
}

/** Both clients beat every 3 s whatever the session, which a short session would not survive. */
export const heartbeatFor = ({ sessionTimeout }: Subscription['options']): { heartbeatInterval?: number } =>
  typeof sessionTimeout === 'number' ? { heartbeatInterval: Math.min(3000, Math.ceil(sessionTimeout / 6)) } : {};

/** A seek waits for the fetch under way, and so do kafkajs's heartbeats. */
export const FETCH_WAIT = 200;

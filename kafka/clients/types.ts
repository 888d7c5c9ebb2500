// What the two clients have in common, as far as a worker uses it. These are methods, not function properties, because
// each client takes options of its own shape, and TypeScript allows that only for methods.

/** A `Kafka` of `kafkajs`, or a `KafkaJS.Kafka` of `@confluentinc/kafka-javascript`. */
export interface KafkaClient {
  admin(): Admin;
  producer(config: object): Producer;
  consumer(config: object): Consumer;
}

/** A record of the input, as the client gives it. */
export interface KafkaRecord {
  readonly key: Buffer | null;
  /** `null` in a tombstone. */
  readonly value: Buffer | null;
  /** Milliseconds since the epoch, in decimal. */
  readonly timestamp: string;
  readonly offset: string;
  readonly headers?: Readonly<Record<string, Buffer | string | (Buffer | string)[] | undefined>> | undefined;
}

/** A record for the output. */
export interface OutputRecord {
  /** Default: the result's key as text, or no key if it has none. */
  readonly key?: Buffer | string | null;
  readonly value: Buffer | string | null;
  /** Milliseconds since the epoch, in decimal. Default: the time of sending. */
  readonly timestamp?: string;
  readonly headers?: Record<string, Buffer | string>;
}

export interface Message extends OutputRecord {
  readonly partition?: number;
}

export interface Connection {
  connect(): Promise<void>;
  disconnect(): Promise<void>;
}

export interface Admin extends Connection {
  listTopics(): Promise<string[]>;
  createTopics(options: { topics: NewTopic[] }): Promise<boolean>;
  fetchTopicMetadata(options: { topics: string[] }): Promise<TopicMetadata[] | { topics: TopicMetadata[] }>;
  fetchTopicOffsets(topic: string): Promise<{ partition: number; low: string; high: string }[]>;
}

export interface NewTopic {
  topic: string;
  numPartitions?: number;
  replicationFactor?: number;
  configEntries?: { name: string; value: string }[];
}

export interface TopicMetadata {
  name: string;
  partitions: { replicas: unknown[] }[];
}

export interface TopicOffsets {
  topic: string;
  partitions: { partition: number; offset: string }[];
}

export interface Producer extends Connection {
  transaction(): Promise<Transaction>;
}

export interface Transaction {
  send(records: { topic: string; messages: Message[] }): Promise<{ baseOffset?: string }[]>;
  sendOffsets(offsets: {
    topics: { topic: string; partitions: { partition: number; offset: string }[] }[];
  }): Promise<void>;
  commit(): Promise<void>;
  abort(): Promise<void>;
}

export interface Consumer extends Connection {
  subscribe(subscription: { topics: string[] }): Promise<void>;
  run(config: { eachBatch?: (payload: BatchPayload) => Promise<void> }): Promise<void>;
  seek(position: { topic: string; partition: number; offset: string }): void;
  pause(topics: { topic: string; partitions: number[] }[]): void;
  resume(topics: { topic: string; partitions: number[] }[]): void;
}

export interface BatchPayload {
  readonly batch: { readonly partition: number; readonly messages: readonly KafkaRecord[]; lastOffset(): string };
  heartbeat(): Promise<void>;
  /** True once a seek has overtaken the batch. */
  isStale(): boolean;
}

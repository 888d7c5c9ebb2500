import { type Blueprint, blueprintOf, type Pane, type WindowMachine } from '../src/machine/index.js';
import { checkCallbacks, checkOptions, checkPart, refuse } from '../src/options/checks.js';
import { isObject } from '../src/options/show.js';
import type { Dialect } from './clients/dialect.js';
import { dialectOf } from './clients/dialect-of.js';
import type { KafkaClient, KafkaRecord, OutputRecord } from './clients/types.js';
import { CALLER, warn } from './failure.js';

/** The options of `runOnKafka`, for a machine over elements `T`, with keys `K` and pane values `V`. */
export interface RunOnKafkaOptions<T, K, V> {
  /** A `Kafka` of `kafkajs`, or a `KafkaJS.Kafka` of Confluent's client. */
  readonly kafka: KafkaClient;
  /** Names the consumer group, and the topic `${name}-state`. A new name starts from the oldest record. */
  readonly name: string;
  /** The topic to read. All records of a key must be in one partition. */
  readonly input: string;
  /** The topic for panes. */
  readonly output: string;
  /** What `createWindowMachine` gave. Each partition runs it with its own state and watermark. */
  readonly machine: WindowMachine<T, K, V>;
  /** Makes an element of a record, or gives `undefined` to pass over it. Default: its value, as JSON. */
  readonly decode?: (record: KafkaRecord) => Eventually<NoInfer<T> | undefined>;
  /** Makes a record of a pane. Default: the pane as JSON, under its key. */
  readonly encode?: (pane: Pane<NoInfer<K>, NoInfer<V>>) => Eventually<OutputRecord>;
  /** A topic for drops, written in the same transaction as panes. Without it, the first drop gives a warning. */
  readonly dropped?: string;
  /** Passed on to the client's consumer, such as `{ sessionTimeout }`. */
  readonly consumer?: object;
  /** On abort the worker commits and leaves the group. It fires no window. */
  readonly signal?: AbortSignal;
}

type Eventually<T> = T | PromiseLike<T>;

/** Checked options. */
export interface Job {
  readonly kafka: KafkaClient;
  readonly dialect: Dialect;
  readonly name: string;
  readonly topics: {
    readonly input: string;
    readonly output: string;
    readonly state: string;
    readonly dropped?: string;
  };
  readonly blueprint: Blueprint;
  readonly decode: ((record: KafkaRecord) => unknown) | undefined;
  readonly encode: ((pane: Pane<unknown, unknown>) => unknown) | undefined;
  readonly consumer: Readonly<Record<string, unknown>>;
  readonly signal: AbortSignal;
  readonly warnOfDrop: (reason: string) => void;
}

const OPTIONS = ['kafka', 'name', 'input', 'output', 'machine', 'decode', 'encode', 'dropped', 'consumer', 'signal'];
const RESERVED = /^(groupId|group\.id|autoCommit|enable\.auto\.commit|fromBeginning|auto\.offset\.reset|rebalance_cb)$/;
const LONGEST_TOPIC = 249;
const STATE_SUFFIX = '-state';

export function jobOf<T, K, V>(options: RunOnKafkaOptions<T, K, V>): Job {
  checkOptions(CALLER, options, OPTIONS);
  const { kafka, name, input, output, dropped, consumer = {}, signal = new AbortController().signal } = options;
  for (const method of ['admin', 'producer', 'consumer']) {
    checkPart(CALLER, 'kafka', kafka, method, "new Kafka({ brokers }) of kafkajs, or of Confluent's KafkaJS");
  }
  checkName('name', name, LONGEST_TOPIC - STATE_SUFFIX.length);
  const topics = { state: name + STATE_SUFFIX, input, output, ...(dropped !== undefined && { dropped }) };
  checkTopics(topics);
  const blueprint = blueprintOf(CALLER, options.machine);
  checkCallbacks(CALLER, options, ['decode', 'encode']);
  checkConsumer(consumer);
  checkPart(CALLER, 'signal', signal, 'addEventListener', 'new AbortController().signal');
  return {
    kafka,
    dialect: dialectOf(kafka),
    name,
    topics,
    blueprint,
    decode: options.decode,
    encode: options.encode as Job['encode'],
    consumer: { ...consumer },
    signal,
    warnOfDrop: dropWarning(),
  };
}

function checkName(option: string, value: unknown, longest: number): void {
  if (typeof value !== 'string' || !/^[\w.-]+$/.test(value) || value.length > longest) {
    refuse(CALLER, option, value, `use 1 to ${longest} letters, digits, dots, hyphens or underscores`);
  }
}

function checkTopics(topics: Job['topics']): void {
  const uses = new Map<string, string>();
  for (const [option, topic] of Object.entries(topics)) {
    checkName(option, topic, LONGEST_TOPIC);
    if (uses.has(topic)) refuse(CALLER, option, topic, `use another topic: that is the ${uses.get(topic)} topic`);
    uses.set(topic, option);
  }
}

function checkConsumer(consumer: unknown): void {
  if (!isObject(consumer)) refuse(CALLER, 'consumer', consumer, 'pass options, such as { sessionTimeout: 10000 }');
  if ('subscribe' in consumer) {
    refuse(CALLER, 'consumer', consumer, 'pass options, such as { sessionTimeout: 10000 }: the worker makes its own');
  }
  for (const [name, value] of Object.entries(consumer)) {
    if (RESERVED.test(name)) refuse(CALLER, `consumer.${name}`, value, 'remove it: the worker sets that');
    if (name === 'kafkaJS') checkConsumer(value);
  }
}

function dropWarning(): Job['warnOfDrop'] {
  let hasWarned = false;
  return (reason) => {
    if (!hasWarned)
      warn(`input was dropped as '${reason}', and this warns only once. Pass dropped, a topic, to keep drops.`);
    hasWarned = true;
  };
}

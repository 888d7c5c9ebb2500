import { type Blueprint, blueprintOf, dropWarning, type Machine, type Pane } from '../src/machine/index.js';
import { checkCallbacks, checkChoice, checkOptions, checkPart, refuse } from '../src/options/checks.js';
import { isObject } from '../src/options/show.js';
import type { Dialect } from './clients/dialect.js';
import { dialectOf } from './clients/dialect-of.js';
import type { KafkaClient, KafkaRecord, OutputRecord } from './clients/types.js';
import { CALLER } from './failure.js';
import type { ErrorAction, ErrorContext } from './on-error.js';
import { KeyCheck } from './records/key-check.js';
import { Monitor, type WorkerStatus } from './status.js';

/** The options of `runOnKafka`, for a machine over elements `T`, with keys `K`, and panes of `V` or other results `Out`. */
export interface RunOnKafkaOptions<T, K, V, Out = Pane<K, V>> {
  /** A `Kafka` of `kafkajs`, or a `KafkaJS.Kafka` of Confluent's client. */
  readonly kafka: KafkaClient;
  /** Names the consumer group, and the topic `${name}-state`. A new name starts from the oldest record. */
  readonly name: string;
  /** The topic to read. All records of a key must be in one partition. */
  readonly input: string;
  /** The topic for results. */
  readonly output: string;
  /** What `createWindowMachine`, `createMatchMachine` or the like gave. Each partition runs it with its own state and watermark. */
  readonly machine: Machine<T, K, Out>;
  /** Makes an element of a record, or gives `undefined` to pass over it. Default: its value, as JSON. */
  readonly decode?: (record: KafkaRecord) => Eventually<NoInfer<T> | undefined>;
  /** Makes a record of a result, or gives `null` to write none. Default: the result as JSON, under its key. */
  readonly encode?: (result: NoInfer<Out>, source: Source) => Eventually<OutputRecord | null>;
  /** Which partition of the output a record goes to. Default: `'input'` if the topics have as many, else `'key'`. */
  readonly placeBy?: 'input' | 'key';
  /** A topic for drops, written in the same transaction as results. Without it, the first drop gives a warning. */
  readonly dropped?: string;
  /** Decides about one record or result that fails. By default the worker stops, unless `onInvalid` covers it. */
  readonly onError?: (error: unknown, context: ErrorContext) => ErrorAction | undefined;
  /** Called each second. */
  readonly onStatus?: (status: WorkerStatus) => void;
  /** Passed on to the client's consumer, such as `{ sessionTimeout }`. */
  readonly consumer?: object;
  /** On abort the worker commits and leaves the group. It fires no window. */
  readonly signal?: AbortSignal;
}

type Eventually<T> = T | PromiseLike<T>;

/** The partition of the input that made a result. */
interface Source {
  readonly partition: number;
}

/** Checked options, and what a worker remembers through rebalances. */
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
  readonly encode: ((result: unknown, source: Source) => unknown) | undefined;
  readonly placeBy: 'input' | 'key' | undefined;
  readonly onError: ((error: unknown, context: ErrorContext) => unknown) | undefined;
  readonly consumer: Readonly<Record<string, unknown>>;
  readonly signal: AbortSignal;
  readonly warnOfDrop: (report: { readonly reason: string }) => void;
  readonly monitor: Monitor;
  readonly keyCheck: KeyCheck;
  /** By topic, the bytes of the smallest send that was too large. Not every client can ask for the limit. */
  readonly refusedBytes: Map<string, number>;
}

const CALLBACKS = ['decode', 'encode', 'onError', 'onStatus'] as const;
const OPTIONS = [
  'kafka',
  'name',
  'input',
  'output',
  'machine',
  'placeBy',
  'dropped',
  'consumer',
  'signal',
  ...CALLBACKS,
];
const RESERVED = /^(groupId|group\.id|autoCommit|enable\.auto\.commit|fromBeginning|auto\.offset\.reset|rebalance_cb)$/;
const LONGEST_TOPIC = 249;
const STATE_SUFFIX = '-state';

export function jobOf<T, K, V, Out>(options: RunOnKafkaOptions<T, K, V, Out>): Job {
  checkOptions(CALLER, options, OPTIONS);
  const { kafka, name, input, output, dropped, consumer = {}, signal = new AbortController().signal } = options;
  for (const method of ['admin', 'producer', 'consumer']) {
    checkPart(CALLER, 'kafka', kafka, method, "new Kafka({ brokers }) of kafkajs, or of Confluent's KafkaJS");
  }
  checkName('name', name, LONGEST_TOPIC - STATE_SUFFIX.length);
  const topics = { state: name + STATE_SUFFIX, input, output, ...(dropped !== undefined && { dropped }) };
  checkTopics(topics);
  const blueprint = blueprintOf(CALLER, options.machine);
  checkCallbacks(CALLER, options, CALLBACKS);
  checkChoice(CALLER, 'placeBy', options.placeBy, ['input', 'key']);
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
    placeBy: options.placeBy,
    onError: options.onError,
    consumer: { ...consumer },
    signal,
    warnOfDrop: dropWarning(CALLER, (message) => console.warn(message), 'Pass dropped, a topic, to keep drops'),
    monitor: new Monitor(options.onStatus),
    keyCheck: new KeyCheck(input),
    refusedBytes: new Map(),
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

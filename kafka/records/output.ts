import { setImmediate } from 'node:timers/promises';
import type { Envelope } from '../../src/machine/index.js';
import { isObject, show } from '../../src/options/show.js';
import type { Message, OutputRecord } from '../clients/types.js';
import { dropOrStop, type Failure, retryDropOrStop } from '../on-error.js';
import type { Job } from '../options.js';
import type { PartitionCounts } from '../topics.js';
import { isThenable, shortMessageOf } from './input.js';
import { toJson } from './json.js';
import { checkSize } from './size.js';

export interface Drop {
  readonly report: { readonly reason: string; readonly key?: unknown };
  /** That of the record which was being taken, if any. */
  readonly offset: number | undefined;
}

/** Tells a second job whose watermark a result follows. */
const SOURCE_HEADER = 'source-partition';
/** How many records are encoded between chances for a heartbeat. */
const STRETCH = 1000;

const encodeJson = (value: unknown): OutputRecord => ({ value: toJson(value) });

/** Makes the messages of one partition of the input. */
export class Encoder {
  constructor(
    private readonly job: Job,
    private readonly counts: PartitionCounts,
    private readonly partition: number,
  ) {}

  /** A result that cannot be written may go to `onDrop`. `signal` ends retries. */
  async results(outputs: readonly Envelope[], onDrop: (drop: Drop) => void, signal: AbortSignal): Promise<Message[]> {
    const { job } = this;
    const messages: Message[] = [];
    for (const [index, output] of outputs.entries()) {
      const failure = (stage: 'encode' | 'size'): Failure => this.failureOf(stage, output, onDrop);
      const encode = (): Promise<Message | undefined> => this.result(output);
      const message = await encode().catch((error: unknown) =>
        retryDropOrStop(job, failure('encode'), error, encode, signal),
      );
      try {
        if (message) messages.push(checkSize(job, job.topics.output, message));
      } catch (error) {
        dropOrStop(job, failure('size'), error);
      }
      if ((index + 1) % STRETCH === 0) await setImmediate();
    }
    return messages;
  }

  /** A report that is too large, or has no JSON, is written with its record's offset in the place of its element. */
  drop(topic: string, { report, offset }: Drop): Message {
    const { job, partition } = this;
    const messageOf = (value: object): Message => this.placed(encodeJson(value), report.key, this.counts.dropped);
    try {
      return checkSize(job, topic, messageOf(report));
    } catch (error) {
      const record = { topic: job.topics.input, partition, offset };
      return messageOf({ ...report, element: undefined, record, omitted: shortMessageOf(error) });
    }
  }

  private async result({ value, key }: Envelope): Promise<Message | undefined> {
    const { job, counts, partition } = this;
    const given = (job.encode ?? encodeJson)(value, { partition });
    const encoded = isThenable(given) ? await given : given;
    if (encoded === null) return undefined;
    const record = checked(encoded);
    const headers = { [SOURCE_HEADER]: String(partition), ...record.headers };
    return this.placed({ ...record, headers }, key, counts.output, job.placeBy);
  }

  private placed(record: OutputRecord, machineKey: unknown, partitions: number, placeBy?: Job['placeBy']): Message {
    const { key = textOf(machineKey) } = record;
    const isByKey = placeBy ? placeBy === 'key' : partitions !== this.counts.input;
    // Records with no key would be scattered, and so lose their order.
    return isByKey && key !== null ? { ...record, key } : { ...record, key, partition: this.partition % partitions };
  }

  private failureOf(stage: 'encode' | 'size', output: Envelope, onDrop: (drop: Drop) => void): Failure {
    const { job, partition } = this;
    const { key, window, count } = output;
    // A pane has a window in place of a time.
    const { time } = output.value as { time?: number };
    const result = `a ${time === undefined ? 'pane' : 'result'} of key ${show(key)} in partition ${partition}`;
    const when = time === undefined ? `from ${window.start} to ${window.end}` : `at ${time}`;
    return {
      stage,
      partition,
      offset: undefined,
      what:
        stage === 'encode'
          ? `cannot encode ${result}`
          : `Kafka refused while writing to "${job.topics.output}": ${result}, ${when}, is too large`,
      drop(error) {
        const report = { reason: 'unwritten', error: shortMessageOf(error), key, window, time, count };
        onDrop({ report, offset: undefined });
      },
    };
  }
}

const textOf = (key: unknown): string | null =>
  key === undefined || key === null ? null : (key as string | number | bigint | boolean).toString();

const isPayload = (value: unknown): boolean => value === null || typeof value === 'string' || Buffer.isBuffer(value);

/** The clients fail on a bad record in ways that look like a passing fault, and so would be tried for ever. */
function checked(encoded: unknown): OutputRecord {
  const {
    key = null,
    value,
    timestamp = '0',
    headers = {},
    ...others
  }: Record<string, unknown> = isObject(encoded) ? { ...encoded } : {};
  const isValid =
    isPayload(key) &&
    isPayload(value) &&
    Number.isSafeInteger(Number(timestamp)) &&
    isObject(headers) &&
    Object.values(headers).every((header) => header !== null && isPayload(header)) &&
    !Object.keys(others).length;
  if (isValid) return encoded as OutputRecord;
  throw new Error(
    `encode gave ${show(encoded)}; return { value, key?, headers?, timestamp? }, with strings or Buffers in them`,
  );
}

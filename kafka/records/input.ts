import type { KafkaRecord } from '../clients/types.js';
import { messageOf } from '../failure.js';

/** The report of a record that the machine did not take. */
export interface RecordDrop {
  readonly reason: 'invalid';
  readonly error: string;
  readonly record: {
    readonly topic: string;
    readonly partition: number;
    readonly offset: number;
    readonly key: string | null | undefined;
    readonly value: string | null | undefined;
  };
}

/** A report must itself fit in a record. Its offset leads to what is left out. */
const LONGEST_COPY = 256 * 1024;
const LONGEST_ERROR = 1000;

export const shortMessageOf = (error: unknown): string => messageOf(error).slice(0, LONGEST_ERROR);

export function decodeJson({ value }: KafkaRecord): unknown {
  const element: unknown = JSON.parse(String(value));
  // A callback that reads a field of it would throw, and `onInvalid` does not cover that.
  if (element === null) throw new Error('Its value is the JSON null');
  return element;
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

export const recordDrop = (topic: string, partition: number, record: KafkaRecord, error: unknown): RecordDrop => ({
  reason: 'invalid',
  error: shortMessageOf(error),
  record: { topic, partition, offset: Number(record.offset), key: copyOf(record.key), value: copyOf(record.value) },
});

function copyOf(bytes: Buffer | null): string | null | undefined {
  if (!bytes) return null;
  return bytes.length > LONGEST_COPY ? undefined : bytes.toString('base64');
}

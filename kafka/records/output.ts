import { setImmediate } from 'node:timers/promises';
import type { Dropped, Pane } from '../../src/machine/index.js';
import { isObject, show } from '../../src/options/show.js';
import type { Message, OutputRecord } from '../clients/types.js';
import { fatal, messageOf } from '../failure.js';
import type { Job } from '../options.js';
import type { PartitionCounts } from '../topics.js';
import { isThenable, type UndecodedRecord } from './input.js';
import { toJson } from './json.js';

/** What a partition has produced since its last commit. */
export interface Uncommitted {
  readonly panes: Pane<unknown, unknown>[];
  readonly drops: (Dropped<unknown, unknown> | UndecodedRecord)[];
}

/** How many records are encoded between chances for a heartbeat. */
const STRETCH = 1000;

const encodeJson = (value: unknown): OutputRecord => ({ value: toJson(value) });

/** The messages for each topic. */
export async function messagesOf(
  { panes, drops }: Uncommitted,
  { topics, encode = encodeJson }: Job,
  counts: PartitionCounts,
  partition: number,
): Promise<[topic: string, messages: Message[]][]> {
  async function encodeAll<Item extends object>(
    items: readonly Item[],
    encodeOne: (item: Item) => unknown,
    partitions: number,
    describe: (item: Item) => string,
  ): Promise<Message[]> {
    const messages: Message[] = [];
    for (const item of items) {
      try {
        const encoded = encodeOne(item);
        const { key = keyOf(item), value, timestamp, headers } = checked(isThenable(encoded) ? await encoded : encoded);
        // Records with no key would be scattered, and so lose their order.
        const isPlaced = partitions === counts.input || key === null;
        messages.push({ key, value, timestamp, headers, ...(isPlaced && { partition: partition % partitions }) });
      } catch (error) {
        throw fatal(`cannot encode ${describe(item)} in partition ${partition}: ${messageOf(error)}.`, error);
      }
      if (messages.length % STRETCH === 0) await setImmediate();
    }
    return messages;
  }

  const output = await encodeAll(panes, encode, counts.output, ({ key }) => `a pane of key ${show(key)}`);
  if (topics.dropped === undefined) return [[topics.output, output]];
  const dropped = await encodeAll(drops, encodeJson, counts.dropped, ({ reason }) => `a drop of reason '${reason}'`);
  return [
    [topics.output, output],
    [topics.dropped, dropped],
  ];
}

function keyOf(item: object): string | null {
  const { key } = item as { key?: string | number | bigint | boolean | null };
  return key === undefined || key === null ? null : String(key);
}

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

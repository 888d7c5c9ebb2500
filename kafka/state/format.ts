// The records of the state topic. Every later release must open them: see docs/kafka.md, and the fixture.

import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { KafkaRecord, OutputRecord } from '../clients/types.js';

const FORMAT = 'rxjs-event-time/kafka';
const VERSION = 1;
const CHUNK_BYTES = 512 * 1024;
const HEAD_KEY = 'head';

/** How far a partition of the input has been read. */
export interface Position {
  /** The offset after the last record that the machine has taken. */
  readonly offset: number;
  /** `offset`, or beyond it by offsets that were seen to hold only markers and aborted records. */
  readonly reached: number;
}

export interface Checkpoint extends Position {
  readonly input: string;
  readonly partitions: number;
  readonly snapshot: string;
}

/** The last record of a commit. The snapshot's chunks are the records just before it. */
export interface Head extends Omit<Checkpoint, 'snapshot'> {
  readonly chunks: number;
}

/** Marks the end of the log for a new owner. Without it, the log would end in markers, which no reader is given. */
export const CLAIM: OutputRecord = { key: 'claim', value: JSON.stringify({ format: FORMAT, version: VERSION }) };

const chunkKey = (index: number): string => `chunk-${index}`;

/** The records of one commit, in order. Tombstones remove the chunks by which the commit before was longer. */
export async function recordsOf(
  { snapshot, input, partitions, offset, reached }: Checkpoint,
  chunksBefore: number,
): Promise<{ records: OutputRecord[]; chunks: number }> {
  const bytes = await promisify(gzip)(snapshot, { level: 1 });
  const chunks = Math.ceil(bytes.length / CHUNK_BYTES);
  const records: OutputRecord[] = [];
  for (let index = chunks; index < chunksBefore; index++) records.push({ key: chunkKey(index), value: null });
  for (let index = 0; index < chunks; index++) {
    records.push({ key: chunkKey(index), value: bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES) });
  }
  const head = { format: FORMAT, version: VERSION, input, partitions, offset, reached, chunks };
  records.push({ key: HEAD_KEY, value: JSON.stringify(head) });
  return { records, chunks };
}

/** The newest record of each key. */
export type Newest = ReadonlyMap<string, Pick<KafkaRecord, 'value' | 'offset'>>;

/** The head and its offset, if there is one. Throws if it is not of this format. */
export function headIn(records: Newest): { head: Head; at: number } | undefined {
  const record = records.get(HEAD_KEY);
  return record && { head: parseHead(record.value), at: Number(record.offset) };
}

export const isOwnKey = (key: string): boolean => /^(claim|head|chunk-\d+)$/.test(key);

function parseHead(value: Buffer | null): Head {
  const head = JSON.parse(String(value)) as Partial<Record<string, unknown>> | null;
  if (head?.format !== FORMAT) throw new Error('its head record is not one that a worker wrote');
  if (head.version !== VERSION) {
    throw new Error(`it has format version ${String(head.version)}, and this release knows only ${VERSION}`);
  }
  const counts = [head.partitions, head.offset, head.reached, head.chunks];
  if (typeof head.input !== 'string' || !counts.every((count) => Number.isSafeInteger(count) && Number(count) >= 0)) {
    throw new Error('its head record is damaged');
  }
  return head as unknown as Head;
}

/** Throws if a chunk is missing or damaged: gzip has a checksum. */
export async function snapshotIn(records: Newest, { chunks }: Head): Promise<string> {
  const pieces = Array.from({ length: chunks }, (_, index) => {
    const piece = records.get(chunkKey(index))?.value;
    if (!piece) throw new Error(`the record ${chunkKey(index)} is missing`);
    return piece;
  });
  return (await promisify(gunzip)(Buffer.concat(pieces))).toString();
}

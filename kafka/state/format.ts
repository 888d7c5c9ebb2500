// The records of the state topic. Every later release must open them: see docs/kafka-records.md, and the fixtures.

import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { KafkaRecord, OutputRecord } from '../clients/types.js';

const FORMAT = 'rxjs-event-time/kafka';
const VERSION = 2;
const PIECE_BYTES = 512 * 1024;
const HEAD_KEY = 'head';

/** How far a partition of the input has been read. */
export interface Position {
  /** The offset after the last record that the machine has taken. */
  readonly offset: number;
  /** `offset`, or beyond it by offsets that were seen to hold only markers and aborted records. */
  readonly reached: number;
  /** The digest of that last record, by which the topic is known again. */
  readonly last?: string | undefined;
}

/** How many results and drops the machine has made since its snapshot. A replay of the journal must make as many. */
export interface Tally {
  readonly results: number;
  readonly drops: number;
}

/** A snapshot, which ends the old journal; or the journal's next lines. */
export type Saved = Tally & ({ readonly snapshot: string } | { readonly lines: string });

/** How many records hold the snapshot, and how many its journal. */
export interface Pieces {
  readonly chunks: number;
  readonly journal: number;
}

export interface Checkpoint extends Position {
  readonly input: string;
  readonly partitions: number;
}

/** The last record of a commit. */
export interface Head extends Checkpoint, Pieces, Tally {}

export interface Texts {
  readonly snapshot: string;
  readonly journal: string;
}

/** Marks the end of the log for a new owner. Without it, the log would end in markers, which no reader is given. */
export const CLAIM: OutputRecord = { key: 'claim', value: JSON.stringify({ format: FORMAT, version: VERSION }) };

export const digestOf = ({ timestamp, key, value }: KafkaRecord): string =>
  createHash('sha256')
    .update(timestamp)
    .update(key ?? '')
    .update(value ?? '')
    .digest('hex')
    .slice(0, 16);

const keysOf = (kind: 'chunk' | 'journal', count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${kind}-${index}`);

async function piecesOf(text: string, kind: 'chunk' | 'journal', first: number): Promise<OutputRecord[]> {
  const bytes = text ? await promisify(gzip)(text, { level: 1 }) : Buffer.alloc(0);
  return Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, index) => ({
    key: `${kind}-${first + index}`,
    value: bytes.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES),
  }));
}

/** The records of one commit, in order. Tombstones remove the pieces that a new snapshot leaves over. */
export async function recordsOf(
  { input, partitions, offset, reached, last }: Checkpoint,
  saved: Saved,
  before: Pieces,
): Promise<{ records: OutputRecord[]; head: Head }> {
  const isSnapshot = 'snapshot' in saved;
  const pieces = await (isSnapshot
    ? piecesOf(saved.snapshot, 'chunk', 0)
    : piecesOf(saved.lines, 'journal', before.journal));
  const chunks = isSnapshot ? pieces.length : before.chunks;
  const journal = isSnapshot ? 0 : before.journal + pieces.length;
  const leftOver = [
    ...keysOf('chunk', before.chunks).slice(chunks),
    ...keysOf('journal', before.journal).slice(journal),
  ];
  const head = {
    input,
    partitions,
    offset,
    reached,
    last,
    chunks,
    journal,
    results: saved.results,
    drops: saved.drops,
  };
  const headRecord = { key: HEAD_KEY, value: JSON.stringify({ format: FORMAT, version: VERSION, ...head }) };
  return { head, records: [...leftOver.map((key) => ({ key, value: null })), ...pieces, headRecord] };
}

/** The newest record of each key. */
export type Newest = ReadonlyMap<string, Pick<KafkaRecord, 'value' | 'offset'>>;

/** The head and its offset, if there is one. Throws if it is not of this format. */
export function headIn(records: Newest): { head: Head; at: number } | undefined {
  const record = records.get(HEAD_KEY);
  return record && { head: parseHead(record.value), at: Number(record.offset) };
}

export const isOwnKey = (key: string): boolean => /^(claim|head|(chunk|journal)-\d+)$/.test(key);

function parseHead(value: Buffer | null): Head {
  const stored = JSON.parse(String(value)) as Partial<Record<string, unknown>> | null;
  if (stored?.format !== FORMAT) throw new Error('its head record is not one that a worker wrote');
  if (stored.version !== 1 && stored.version !== VERSION) {
    throw new Error(`it has format version ${String(stored.version)}, and this release knows only up to ${VERSION}`);
  }
  const head: typeof stored = stored.version === 1 ? { ...stored, journal: 0, results: 0, drops: 0 } : stored;
  const counts = [head.partitions, head.offset, head.reached, head.chunks, head.journal, head.results, head.drops];
  const areCounts = counts.every((count) => Number.isSafeInteger(count) && Number(count) >= 0);
  if (!areCounts || typeof head.input !== 'string' || typeof (head.last ?? '') !== 'string') {
    throw new Error('its head record is damaged');
  }
  return head as unknown as Head;
}

export const isComplete = (records: Newest, { chunks, journal }: Pieces): boolean =>
  [...keysOf('chunk', chunks), ...keysOf('journal', journal)].every((key) => records.has(key));

/** Throws if a piece is missing or damaged: gzip has a checksum. */
export async function textsIn(records: Newest, { chunks, journal }: Pieces): Promise<Texts> {
  async function textOf(keys: readonly string[]): Promise<string> {
    const pieces = keys.map((key) => {
      const piece = records.get(key)?.value;
      if (!piece) throw new Error(`the record ${key} is missing`);
      return piece;
    });
    return pieces.length ? (await promisify(gunzip)(Buffer.concat(pieces))).toString() : '';
  }
  return { snapshot: await textOf(keysOf('chunk', chunks)), journal: await textOf(keysOf('journal', journal)) };
}

import type { Member } from '../clients/dialect.js';
import type { Message, Transaction } from '../clients/types.js';
import { asFatal, quietly } from '../failure.js';
import type { Job } from '../options.js';
import { messagesOf, type Uncommitted } from '../records/output.js';
import { type Checkpoint, CLAIM, recordsOf } from '../state/format.js';
import type { PartitionCounts } from '../topics.js';

/** The one producer that may write for a partition of the input. After any error it is good only for closing. */
export interface Writer {
  /** Fences every earlier writer and undoes what it left open. Gives an offset in the state topic after all of theirs. */
  readonly claim: () => Promise<number>;
  /** Writes panes, drops, state and offset, all or none. Gives the number of chunks, which the next commit needs. */
  readonly commit: (uncommitted: Uncommitted, checkpoint: Checkpoint, chunksBefore: number) => Promise<number>;
  readonly close: () => Promise<unknown>;
}

/** kafkajs makes one batch of each send, and a broker takes a batch of up to 1 MB. */
const SEND_BYTES = 512 * 1024;
const RECORD_OVERHEAD = 32;

export function writerOf(job: Job, counts: PartitionCounts, member: Member, partition: number): Writer {
  const { dialect, name, topics } = job;
  const producer = dialect.producer(`${name}-${partition}`);

  async function transact<Result>(write: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const transaction = await producer.transaction();
    try {
      const result = await write(transaction);
      await transaction.commit();
      return result;
    } catch (error) {
      // Readers of committed records wait behind an open transaction.
      await quietly(transaction.abort());
      throw error;
    }
  }

  return {
    async claim() {
      await producer.connect();
      const [sent] = await transact((transaction) =>
        transaction.send({ topic: topics.state, messages: [{ ...CLAIM, partition }] }),
      );
      const offset = Number(sent?.baseOffset);
      if (!(offset >= 0)) throw new Error('The broker gave no offset for the claim');
      return offset;
    },
    async commit(uncommitted, checkpoint, chunksBefore) {
      const output = await messagesOf(uncommitted, job, counts, partition);
      const { records, chunks } = await recordsOf(checkpoint, chunksBefore);
      const state = records.map((record) => ({ ...record, partition }));
      await transact(async (transaction) => {
        for (const [topic, messages] of output) await sendAll(transaction, topic, messages);
        await sendAll(transaction, topics.state, state);
        await member.setOffsetIn?.(transaction, partition, checkpoint.offset);
      });
      member.setOffsetAfter?.(partition, checkpoint.offset);
      return chunks;
    },
    close: () => quietly(producer.disconnect()),
  };
}

async function sendAll(transaction: Transaction, topic: string, all: readonly Message[]): Promise<void> {
  try {
    for (const messages of inBatches(all)) await transaction.send({ topic, messages });
  } catch (error) {
    throw asFatal(error, `writing to "${topic}"`) ?? error;
  }
}

function* inBatches(messages: readonly Message[]): Generator<Message[]> {
  let batch: Message[] = [];
  let bytes = 0;
  for (const message of messages) {
    const size = sizeOf(message);
    if (batch.length && bytes + size > SEND_BYTES) {
      yield batch;
      batch = [];
      bytes = 0;
    }
    batch.push(message);
    bytes += size;
  }
  if (batch.length) yield batch;
}

function sizeOf({ key, value, headers = {} }: Message): number {
  const pieces = [key, value, ...Object.entries(headers).flat()];
  return pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece ?? ''), RECORD_OVERHEAD);
}

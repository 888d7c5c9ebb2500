import type { Member } from '../clients/dialect.js';
import type { Message, OutputRecord, Transaction } from '../clients/types.js';
import { hasCode, naming, quietly } from '../failure.js';
import type { Job } from '../options.js';
import { type Batch, inBatches } from '../records/size.js';
import { CLAIM } from '../state/format.js';

/** The records of one commit. */
export interface Records {
  readonly results: readonly Message[];
  readonly drops: readonly Message[];
  readonly state: readonly OutputRecord[];
}

/** The one producer that may write for a partition of the input. After any error it is good only for closing. */
export interface Writer {
  /** Fences every earlier writer and undoes what it left open. Gives an offset in the state topic after all of theirs. */
  readonly claim: () => Promise<number>;
  /** Writes all or none. */
  readonly commit: (records: Records, offset: number) => Promise<void>;
  readonly close: () => Promise<unknown>;
}

export function writerOf(job: Job, member: Member, partition: number): Writer {
  const { dialect, name, topics, refusedBytes } = job;
  const transactionalId = `${name}-${partition}`;
  const producer = dialect.producer(transactionalId);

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

  /** A send that is too large fails only this commit. The next knows that size, and finds the record at fault. */
  async function send(transaction: Transaction, topic: string, { messages, bytes }: Batch): Promise<number> {
    try {
      const [sent] = await transaction.send({ topic, messages });
      return Number(sent?.baseOffset);
    } catch (error) {
      const isTooLarge = hasCode(error, 'MESSAGE_TOO_LARGE', 'RECORD_LIST_TOO_LARGE');
      if (!isTooLarge || bytes >= (refusedBytes.get(topic) ?? Infinity)) {
        throw (await dialect.causeOf?.(error, transaction)) ?? error;
      }
    }
    refusedBytes.set(topic, bytes);
    throw new Error(`"${topic}" does not take ${bytes} bytes at once`);
  }

  /** Gives the offset at which the last batch starts. */
  async function sendAll(transaction: Transaction, topic: string, messages: readonly Message[]): Promise<number> {
    let offset = NaN;
    for (const batch of inBatches(job, topic, messages)) {
      offset = await naming(`writing to "${topic}"`, send(transaction, topic, batch));
    }
    return offset;
  }

  const sendState = (transaction: Transaction, records: readonly OutputRecord[]): Promise<number> =>
    sendAll(
      transaction,
      topics.state,
      records.map((record) => ({ ...record, partition })),
    );

  async function claim(): Promise<number> {
    await producer.connect();
    const offset = await transact((transaction) => sendState(transaction, [CLAIM]));
    if (!(offset >= 0)) throw new Error('The broker gave no offset for the claim');
    return offset;
  }

  return {
    claim: () => naming(`using the transactional id "${transactionalId}"`, claim()),
    async commit({ results, drops, state }, offset) {
      await transact(async (transaction) => {
        await sendAll(transaction, topics.output, results);
        if (topics.dropped !== undefined) await sendAll(transaction, topics.dropped, drops);
        await sendState(transaction, state);
        await member.setOffsetIn?.(transaction, partition, offset);
      });
      member.setOffsetAfter?.(partition, offset);
    },
    close: () => quietly(producer.disconnect()),
  };
}

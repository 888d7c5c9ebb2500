import type { Message } from '../clients/types.js';
import type { Job } from '../options.js';

/** kafkajs makes one batch of each send, and by default a broker takes a batch of up to 1 MB. */
const SEND_BYTES = 512 * 1024;
const RECORD_OVERHEAD = 32;

export interface Batch {
  readonly messages: Message[];
  bytes: number;
}

function sizeOf({ key, value, headers = {} }: Message): number {
  let bytes = RECORD_OVERHEAD + Buffer.byteLength(key ?? '') + Buffer.byteLength(value ?? '');
  for (const [name, header] of Object.entries(headers)) bytes += name.length + Buffer.byteLength(header);
  return bytes;
}

/** Throws if the topic has refused a send that was no larger. */
export function checkSize({ refusedBytes }: Job, topic: string, message: Message): Message {
  const refused = refusedBytes.get(topic);
  if (refused !== undefined && sizeOf(message) >= refused) throw new Error(`It has ${sizeOf(message)} bytes`);
  return message;
}

/** Each is well below what the topic has refused, or is one message. So refusals narrow down to the one at fault. */
export function* inBatches({ refusedBytes }: Job, topic: string, messages: readonly Message[]): Generator<Batch> {
  const most = Math.min(SEND_BYTES, (refusedBytes.get(topic) ?? Infinity) / 2);
  let batch: Batch = { messages: [], bytes: 0 };
  for (const message of messages) {
    const size = sizeOf(message);
    if (batch.bytes && batch.bytes + size > most) {
      yield batch;
      batch = { messages: [], bytes: 0 };
    }
    batch.messages.push(message);
    batch.bytes += size;
  }
  if (batch.bytes) yield batch;
}

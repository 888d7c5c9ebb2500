import { show } from '../../src/options/show.js';
import type { KafkaRecord } from '../clients/types.js';
import { warn } from '../failure.js';

/** Of a partition's records, the first are all looked at, and then a sample. */
const FIRST_RECORDS = 5000;
const SAMPLE = 61;
const MOST_KEYS = 50_000;

/** Warns once if the records of one machine key do not keep to one partition. */
export class KeyCheck {
  private readonly seen = new Map<unknown, { partition: number; recordKey: string | undefined }>();
  private isOn = false;
  private hasWarned = false;
  /** With only one partition of several, it cannot see a key in two, and goes by the records' own keys. */
  private seesOnePartition = false;

  constructor(private readonly input: string) {}

  onAssigned(assigned: number, partitions: number): void {
    this.isOn = partitions > 1 && !this.hasWarned;
    this.seesOnePartition = assigned === 1;
  }

  /** `taken` is how many records the partition's task has had. */
  wants(taken: number): boolean {
    return this.isOn && (taken < FIRST_RECORDS || taken % SAMPLE === 0);
  }

  look(key: unknown, partition: number, record: KafkaRecord): void {
    const recordKey = record.key?.toString();
    const before = this.seen.get(key);
    if (!before) {
      if (this.seen.size >= MOST_KEYS) this.seen.clear();
      this.seen.set(key, { partition, recordKey });
    } else if (before.partition !== partition) {
      this.warn(key, `is in partitions ${before.partition} and ${partition}`);
    } else if (this.seesOnePartition && (recordKey === undefined || recordKey !== before.recordKey)) {
      const keys = recordKey === undefined ? 'no key' : `the keys ${show(before.recordKey)} and ${show(recordKey)}`;
      this.warn(key, `comes in records with ${keys}, so it is probably in several partitions`);
    }
  }

  private warn(key: unknown, finding: string): void {
    this.hasWarned = true;
    this.isOn = false;
    this.seen.clear();
    const subject = key === undefined ? 'the machine has no key, and its input' : `the machine's key ${show(key)}`;
    warn(
      `${subject} ${finding} of "${this.input}". Each partition sees only its share, and gives results of its own. ` +
        "Key the records by the machine's key; if another job writes them, give that job placeBy: 'key'.",
    );
  }
}

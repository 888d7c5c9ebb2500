import type { KafkaRecord } from '../clients/types.js';
import type { Job } from '../options.js';
import { digestOf, type Position } from '../state/format.js';
import type { Extent } from '../topics.js';
import { lastRecordDiffers, lastRecordIsGone, type Start } from './continuity.js';

/**
 * How far a partition has been read. After each seek the last record is read once more, since a topic that was deleted
 * and filled again has the same name and the same offsets.
 */
export class Cursor {
  /** That of the next record to take. */
  offset: number;
  /** Since the last `commit`. */
  hasMoved = false;
  private passed: number;
  /** The record before `offset`, or its digest. */
  private last: KafkaRecord | string | undefined;
  private isInDoubt: boolean;

  constructor(
    private readonly job: Job,
    private readonly partition: number,
    start: Start,
    /** As the broker last gave it. */
    public extent: Extent,
  ) {
    this.offset = start.offset;
    this.passed = start.reached;
    this.last = start.last;
    this.isInDoubt = start.isInDoubt;
  }

  get reached(): number {
    return Math.max(this.offset, this.passed);
  }

  get lag(): number {
    return Math.max(0, this.extent.end - this.reached);
  }

  get seekOffset(): number {
    return this.last && this.offset > this.extent.start ? this.offset - 1 : this.offset;
  }

  /** A commit would give the group an offset, and so hide the reason for doubt from the next worker. */
  get mayCommit(): boolean {
    return !this.isInDoubt;
  }

  /** Whether the record is yet to be taken. Throws if it shows that the topic is not the one that was read. */
  isNew(record: KafkaRecord): boolean {
    const offset = Number(record.offset);
    if (offset >= this.offset) {
      if (this.isInDoubt) throw lastRecordIsGone(this.job, this.partition, this.offset - 1);
      return true;
    }
    if (offset === this.offset - 1 && this.last) {
      if (digestOf(record) !== this.digest()) throw lastRecordDiffers(this.job, this.partition, offset);
      this.hasMoved ||= this.isInDoubt;
      this.isInDoubt = false;
    }
    return false;
  }

  advance(record: KafkaRecord): void {
    this.offset = Number(record.offset) + 1;
    this.last = record;
    this.hasMoved = true;
  }

  /** The offsets from `start` up to `end` hold no record for a reader. */
  passOver(start: number, end: number): void {
    if (start > this.reached || end <= this.reached) return;
    this.passed = end;
    this.hasMoved = true;
  }

  commit(): Position {
    this.hasMoved = false;
    return { offset: this.offset, reached: this.reached, last: this.digest() };
  }

  private digest(): string | undefined {
    if (typeof this.last === 'object') this.last = digestOf(this.last);
    return this.last;
  }
}

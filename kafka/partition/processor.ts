import type { Envelope, Outlet } from '../../src/machine/index.js';
import type { KafkaRecord } from '../clients/types.js';
import { fatal, messageOf, warn } from '../failure.js';
import { dropOrStop, type Failure, retryDropOrStop } from '../on-error.js';
import type { Job } from '../options.js';
import { decodeJson, isThenable, recordDrop } from '../records/input.js';
import type { Drop } from '../records/output.js';
import type { Position, Saved } from '../state/format.js';
import { cannotRestore } from '../state/reader.js';
import type { Stored } from '../state/search.js';
import type { Extent } from '../topics.js';
import { type PartitionClock, partitionClock } from './clock.js';
import type { Cursor } from './cursor.js';
import { JournaledMachine } from './journaled-machine.js';

/** What one commit holds, all of the same instant. */
export interface Commit {
  readonly outputs: readonly Envelope[];
  readonly drops: readonly Drop[];
  readonly position: Position;
  readonly saved: Saved;
}

/** A partition's machine, with how far it has read and what it has produced. It does no I/O. Its errors are fatal. */
export class Processor {
  readonly machine: JournaledMachine;
  /** Since the takeover. */
  dropCount = 0;
  /** The record that waits for `decode`, if any. */
  decoding: KafkaRecord | undefined;
  private clock: PartitionClock | undefined;
  private outputs: Envelope[] = [];
  private drops: Drop[] = [];
  private placing: KafkaRecord | undefined;
  private taken = 0;
  private hasRunTimers = false;
  private isBroken = false;

  static async restore(job: Job, partition: number, cursor: Cursor, stored: Stored | undefined): Promise<Processor> {
    try {
      const processor = new Processor(job, partition, cursor, stored?.snapshot);
      if (stored?.journal) await processor.machine.replay(stored.journal, stored.head);
      processor.clock = partitionClock(processor.machine);
      return processor;
    } catch (error) {
      throw cannotRestore(job, partition, error);
    }
  }

  private constructor(
    private readonly job: Job,
    private readonly partition: number,
    readonly cursor: Cursor,
    snapshot: string | undefined,
  ) {
    const outlet: Outlet = {
      output: ({ value, key, window, count }) => void this.outputs.push({ value, key, window, count }),
      drop: (report) => this.drop({ report, offset: this.placing && Number(this.placing.offset) }),
      warn,
    };
    this.machine = new JournaledMachine(job.blueprint, outlet, snapshot);
  }

  /** After an error in the middle of a step, nothing more may be committed. */
  canCommit(mustBeSnapshot: boolean): boolean {
    const hasChanged = this.cursor.hasMoved || this.hasRunTimers || this.waiting > 0;
    return !this.isBroken && this.cursor.mayCommit && (hasChanged || (mustBeSnapshot && this.machine.hasJournal));
  }

  /** How many results and drops wait for a commit. */
  get waiting(): number {
    return this.outputs.length + this.drops.length;
  }

  /**
   * Passes over a record that it has had. If it gives a promise, the next record must wait for that. A record that is
   * still being decoded when `signal` aborts is not taken.
   */
  take(record: KafkaRecord, signal: AbortSignal): Promise<void> | undefined {
    if (!this.cursor.isNew(record)) return undefined;
    let decoded: unknown;
    try {
      decoded = this.decode(record);
    } catch (error) {
      return this.placeLater(Promise.reject(error as Error), record, signal);
    }
    if (isThenable(decoded)) return this.placeLater(Promise.resolve(decoded), record, signal);
    this.place(decoded, record);
    return undefined;
  }

  noteExtent(extent: Extent, askedAt: number): void {
    this.cursor.extent = extent;
    this.clock?.noteEnd(extent.end, askedAt);
  }

  tick(): void {
    if (this.run('at a timer', () => this.clock?.tick(this.cursor.reached))) this.hasRunTimers = true;
  }

  commit(mustBeSnapshot: boolean): Commit {
    const { outputs, drops } = this;
    const saved = this.run('at saving', () => this.machine.save(mustBeSnapshot));
    this.outputs = [];
    this.drops = [];
    this.hasRunTimers = false;
    return { outputs, drops, position: this.cursor.commit(), saved };
  }

  /** Counts a drop, and says whether there is a topic to write it to. */
  noteDrop({ report }: Drop): boolean {
    this.dropCount++;
    if (this.job.topics.dropped === undefined) this.job.warnOfDrop(report);
    return this.job.topics.dropped !== undefined;
  }

  describe({ offset }: KafkaRecord): string {
    return `the record at offset ${offset} in partition ${this.partition} of "${this.job.topics.input}"`;
  }

  private decode(record: KafkaRecord): unknown {
    const { decode } = this.job;
    if (decode ?? record.value) return (decode ?? decodeJson)(record);
    // A tombstone is nobody's mistake, so it does not stop the worker.
    this.dropRecord(record, new Error('The record has no value'));
    return undefined;
  }

  private async placeLater(decoded: Promise<unknown>, record: KafkaRecord, signal: AbortSignal): Promise<void> {
    // A drop waits too, since no commit may hold it without the offset after its record.
    const errors: unknown[] = [];
    this.decoding = record;
    const element = await decoded
      .catch((error: unknown) => {
        const failure = { ...this.failureOf('decode', record), drop: (last: unknown) => void errors.push(last) };
        return retryDropOrStop(this.job, failure, error, () => this.decode(record), signal);
      })
      .catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
    if (signal.aborted) return;
    if (errors.length) this.dropRecord(record, errors[0]);
    this.place(element, record);
  }

  private place(element: unknown, record: KafkaRecord): void {
    const { job, machine, dropCount } = this;
    this.decoding = undefined;
    if (element !== undefined) {
      this.placing = record;
      try {
        machine.element(element, machine.needsTime() ? this.clock?.forElement() : undefined);
      } catch (error) {
        this.onMachineError(record, error);
      }
      this.placing = undefined;
      if (job.keyCheck.wants(this.taken++) && this.dropCount === dropCount) {
        job.keyCheck.look(machine.lastKey(), this.partition, record);
      }
    }
    this.cursor.advance(record);
  }

  private onMachineError(record: KafkaRecord, error: unknown): void {
    const failure = this.failureOf('machine', record);
    this.isBroken = !this.machine.isConsistent();
    if (this.isBroken) {
      const cure = "Mend that; or, if the record is at fault, have decode throw on it and onError answer 'drop'";
      throw fatal(`${failure.what}: ${messageOf(error)}. The step was half done. ${cure}.`, error);
    }
    dropOrStop(this.job, failure, error);
  }

  private failureOf(stage: 'decode' | 'machine', record: KafkaRecord): Failure {
    return {
      stage,
      partition: this.partition,
      offset: Number(record.offset),
      what: `${stage === 'decode' ? 'cannot decode' : 'the machine failed on'} ${this.describe(record)}`,
      drop: (error) => this.dropRecord(record, error),
    };
  }

  private run<Result>(when: string, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.isBroken = true;
      const where = `partition ${this.partition} of "${this.job.topics.input}"`;
      throw fatal(`the machine of ${where} failed ${when}: ${messageOf(error)}.`, error);
    }
  }

  private dropRecord(record: KafkaRecord, error: unknown): void {
    const report = recordDrop(this.job.topics.input, this.partition, record, error);
    this.drop({ report, offset: Number(record.offset) });
  }

  private drop(drop: Drop): void {
    if (this.noteDrop(drop)) this.drops.push(drop);
  }
}

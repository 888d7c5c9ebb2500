import { isInvalidElement } from '../../src/input/invalid-element.js';
import { type Outlet, type Pane, resumeMachine, type SavingMachine } from '../../src/machine/index.js';
import type { KafkaRecord } from '../clients/types.js';
import { fatal, messageOf, warn } from '../failure.js';
import type { Job } from '../options.js';
import { decodeJson, isThenable, undecoded } from '../records/input.js';
import type { Uncommitted } from '../records/output.js';
import type { Position } from '../state/format.js';
import { cannotRestore } from '../state/read.js';
import { type PartitionClock, partitionClock } from './clock.js';

/** What one commit holds. Its three parts are of the same instant. */
export interface Cut {
  readonly uncommitted: Uncommitted;
  readonly position: Position;
  readonly snapshot: string;
}

/** A partition's machine, with how far it has read and what it has produced. It does no I/O. All its errors are fatal. */
export class Processor {
  private readonly machine: SavingMachine;
  private readonly clock: PartitionClock;
  private uncommitted: Uncommitted = { panes: [], drops: [] };
  private offset: number;
  private reached: number;
  private hasChanged = false;
  private isBroken = false;

  constructor(
    private readonly job: Job,
    private readonly partition: number,
    start: Position,
    snapshot: string | undefined,
  ) {
    const outlet: Outlet = {
      output: ({ value }) => void this.uncommitted.panes.push(value as Pane<unknown, unknown>),
      drop: (drop) => this.drop(drop),
      warn,
    };
    try {
      this.machine = resumeMachine(job.blueprint, outlet, snapshot);
    } catch (error) {
      throw cannotRestore(job, partition, error);
    }
    this.clock = partitionClock(this.machine);
    this.offset = start.offset;
    this.reached = start.reached;
  }

  get position(): Position {
    return { offset: this.offset, reached: Math.max(this.offset, this.reached) };
  }

  /** After an error in the middle of a step, nothing more may be committed. */
  get canCommit(): boolean {
    return !this.isBroken && (this.hasChanged || this.waiting > 0);
  }

  /** How many panes and drops wait for a commit. */
  get waiting(): number {
    return this.uncommitted.panes.length + this.uncommitted.drops.length;
  }

  /** Passes over a record that it has had. If `decode` gives a promise so does this, and the next record must wait. */
  take(record: KafkaRecord): PromiseLike<void> | undefined {
    if (Number(record.offset) < this.offset) return undefined;
    const decoded = this.decode(record);
    if (!isThenable(decoded)) {
      this.place(decoded, record);
      return undefined;
    }
    return Promise.resolve(decoded)
      .catch((error: unknown) => this.refuse(record, error))
      .then((element) => this.place(element, record));
  }

  passOver(start: number, end: number): void {
    const { reached } = this.position;
    if (start > reached || end <= reached) return;
    this.reached = end;
    this.hasChanged = true;
  }

  noteEnd(end: number, askedAt: number): void {
    this.clock.noteEnd(end, askedAt);
  }

  tick(): void {
    if (this.run('at a timer', () => this.clock.tick(this.position.reached))) this.hasChanged = true;
  }

  cut(): Cut {
    const { uncommitted, position } = this;
    const snapshot = this.run('at saving', () => this.machine.save());
    this.uncommitted = { panes: [], drops: [] };
    this.hasChanged = false;
    return { uncommitted, position, snapshot };
  }

  private decode(record: KafkaRecord): unknown {
    const { decode } = this.job;
    try {
      if (decode ?? record.value) return (decode ?? decodeJson)(record);
      // A tombstone is nobody's mistake, so it does not stop the worker.
      this.report(record, new Error('The record has no value'));
    } catch (error) {
      this.refuse(record, error);
    }
    return undefined;
  }

  private place(element: unknown, record: KafkaRecord): void {
    const { machine } = this;
    try {
      if (element !== undefined) machine.element(element, machine.needsTime() ? this.clock.forElement() : undefined);
    } catch (error) {
      this.isBroken ||= !isInvalidElement(error) || !machine.isConsistent();
      throw fatal(`the machine failed on ${this.describe(record)}: ${messageOf(error)}.`, error);
    }
    this.offset = Number(record.offset) + 1;
    this.hasChanged = true;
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

  private refuse(record: KafkaRecord, error: unknown): void {
    if (!this.job.blueprint.settings.dropsInvalid) {
      const cure = "Pass a decode that reads it, or give the machine onInvalid: 'drop'";
      throw fatal(`cannot decode ${this.describe(record)}: ${messageOf(error)}. ${cure}.`, error);
    }
    this.report(record, error);
  }

  private report(record: KafkaRecord, error: unknown): void {
    this.drop(undecoded(this.job.topics.input, this.partition, record, error));
  }

  private drop(report: Uncommitted['drops'][number]): void {
    if (this.job.topics.dropped === undefined) this.job.warnOfDrop(report.reason);
    else this.uncommitted.drops.push(report);
  }

  private describe({ offset }: KafkaRecord): string {
    return `the record at offset ${offset} in partition ${this.partition} of "${this.job.topics.input}"`;
  }
}

import { setImmediate } from 'node:timers/promises';
import type { Admin, BatchPayload, KafkaRecord } from '../clients/types.js';
import type { Job } from '../options.js';
import type { Head } from '../state/format.js';
import type { StateReader } from '../state/reader.js';
import type { PartitionStatus } from '../status.js';
import { extentsOf, type PartitionCounts } from '../topics.js';
import { endsWithin } from '../waiting.js';
import { COMMIT_INTERVAL, Committer } from './committer.js';
import { healthOf } from './health.js';
import type { Processor } from './processor.js';
import type { Writer } from './writer.js';

/** What the tasks of one worker share. */
export interface Surroundings {
  readonly job: Job;
  readonly admin: Admin;
  readonly counts: PartitionCounts;
  readonly reader: StateReader;
}

/** The task has stopped, and must be closed. */
export type OnTaskError = (task: Task, error: unknown) => void;

/** With this many results and drops waiting, a commit starts early, and input waits for it. */
const MOST_UNCOMMITTED = 20_000;
/** How long heartbeats, timers and commits may be kept waiting. */
const LONGEST_TURN = 20;
/** How many records are taken between looks at the time. */
const STRETCH = 32;

/** One partition in this worker's hands: it feeds the processor, and has it committed. */
export class Task {
  private readonly stopping = new AbortController();
  private readonly committer: Committer;
  private readonly problem: () => string | undefined;
  /** Aborts when the client no longer waits for the batch under way. */
  private batch: AbortController | undefined;
  /** Until its first record, a new job cannot miss one: it starts from whichever is then the oldest. */
  private hasBegun: boolean;

  constructor(
    private readonly surroundings: Surroundings,
    readonly partition: number,
    readonly processor: Processor,
    writer: Writer,
    head: Head | undefined,
    private readonly onError: OnTaskError,
  ) {
    const pieces = head ?? { chunks: 0, journal: 0 };
    const fail = (error: unknown): void => this.fail(error);
    this.committer = new Committer(surroundings, partition, processor, writer, pieces, this.stopping.signal, fail);
    this.problem = healthOf(surroundings.job, partition, processor, this.committer);
    this.hasBegun = head !== undefined;
  }

  /** A journal that was replayed becomes a snapshot before any input, which may be what stopped the last owner. */
  start(): void {
    void this.committer.commit(true);
  }

  /** Only a failed heartbeat is thrown: it is how kafkajs learns of a rebalance. */
  async take(payload: BatchPayload): Promise<void> {
    const { messages } = payload.batch;
    const batch = (this.batch = new AbortController());
    const isWanted = (): boolean => this.isActive() && !payload.isStale();
    try {
      if (isWanted()) await this.guard(this.checkGapBefore(Number(messages[0]?.offset)));
      const records = messages.values();
      for (let hasMore = true; hasMore && isWanted();) {
        hasMore = (await this.waitFor(this.guard(this.takeForOneTurn(records, batch.signal)), payload)) ?? false;
        while (this.isActive() && this.processor.waiting >= MOST_UNCOMMITTED) {
          await this.waitFor(this.committer.commit(), payload);
        }
        if (hasMore) await setImmediate().then(() => payload.heartbeat());
      }
    } finally {
      batch.abort();
    }
  }

  /** Runs due timers, and commits if it is time. `tasks` is how many share this worker's thread. */
  tick(tasks: number): void {
    if (!this.isActive()) return;
    try {
      this.processor.tick();
    } catch (error) {
      this.fail(error);
      return;
    }
    if (this.committer.isDue(tasks)) void this.committer.commit();
    this.report(this.problem());
  }

  status(): PartitionStatus {
    const { cursor, machine, dropCount } = this.processor;
    return {
      partition: this.partition,
      offset: cursor.offset,
      lag: cursor.lag,
      watermark: machine.watermark(),
      drops: dropCount,
      committedAt: this.committer.committedAt,
    };
  }

  /** Commits what can be, and closes. */
  finish(): Promise<void> {
    this.stop();
    return this.committer.close(true);
  }

  /** Drops what is not committed: the next owner works it out again. */
  close(): Promise<void> {
    this.stop();
    return this.committer.close(false);
  }

  private isActive(): boolean {
    return !this.stopping.signal.aborted;
  }

  /** Says whether records may be left. */
  private async takeForOneTurn(records: Iterator<KafkaRecord, undefined>, signal: AbortSignal): Promise<boolean> {
    const turnEnd = performance.now() + LONGEST_TURN;
    for (let taken = 1; ; taken++) {
      const { value: record } = records.next();
      if (!record) return false;
      const decoding = this.processor.take(record, signal);
      if (decoding) await decoding;
      if ((decoding || taken % STRETCH === 0) && (signal.aborted || performance.now() > turnEnd)) return true;
    }
  }

  /** A client skips expired records in silence, and compaction and transactions leave gaps that look the same. */
  private async checkGapBefore(offset: number): Promise<void> {
    const { job, admin } = this.surroundings;
    const { reached } = this.processor.cursor;
    if (this.hasBegun && offset > reached) {
      const extentOf = await extentsOf(admin, job.topics.input);
      // Another worker may have read them meanwhile. Restoring finds that out.
      if (extentOf(this.partition).start > reached) throw new Error('Its next records have expired');
    }
    this.hasBegun = true;
  }

  /** Keeps the worker in its group meanwhile. It gives up if the task stops. */
  private async waitFor<Result>(work: Promise<Result>, payload: BatchPayload): Promise<Result | undefined> {
    while (!(await endsWithin(work, COMMIT_INTERVAL))) {
      if (!this.isActive()) return undefined;
      await payload.heartbeat();
    }
    return work;
  }

  private guard<Result>(work: Promise<Result>): Promise<Result | undefined> {
    return work.catch((error: unknown) => {
      this.fail(error);
      return undefined;
    });
  }

  private fail(error: unknown): void {
    this.stop();
    this.onError(this, error);
  }

  private stop(): void {
    this.stopping.abort();
    this.batch?.abort();
    this.report(undefined);
  }

  private report(problem: string | undefined): void {
    const { monitor } = this.surroundings.job;
    if (problem) monitor.report(`partition ${this.partition}`, problem);
    else monitor.clear(`partition ${this.partition}`);
  }
}

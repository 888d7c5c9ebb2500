import { setImmediate } from 'node:timers/promises';
import type { Admin, BatchPayload, KafkaRecord } from '../clients/types.js';
import type { Job } from '../options.js';
import type { Head } from '../state/format.js';
import { extentsOf, type PartitionCounts } from '../topics.js';
import type { Processor } from './processor.js';
import type { Writer } from './writer.js';

/** What the tasks of one worker share. */
export interface Surroundings {
  readonly job: Job;
  readonly admin: Admin;
  readonly counts: PartitionCounts;
  /** The task has stopped, and must be closed. */
  readonly onError: (task: Task, error: unknown) => void;
}

const LEAST_INTERVAL = 500;
/** A worker works this many times as long as it saves. */
const WORK_PER_SAVE = 8;
/** With this many panes and drops waiting, a commit starts early, and input waits for it. */
const MOST_UNCOMMITTED = 20_000;
/** How long heartbeats, timers and commits may be kept waiting. */
const LONGEST_TURN = 20;
/** How many records are taken between looks at the time. */
const STRETCH = 32;

/** One partition in this worker's hands: it feeds the processor, and commits while the processor goes on. */
export class Task {
  private isActive = true;
  private hasCommitFailed = false;
  private committing: Promise<void> | undefined;
  private committedAt = performance.now();
  private saveMillis = 0;
  private chunks: number;
  /** Until its first record, a new job cannot miss one: it starts from whichever is then the oldest. */
  private hasBegun: boolean;

  constructor(
    private readonly surroundings: Surroundings,
    readonly partition: number,
    readonly processor: Processor,
    private readonly writer: Writer,
    head: Head | undefined,
  ) {
    this.chunks = head?.chunks ?? 0;
    this.hasBegun = head !== undefined;
  }

  /** Only a failed heartbeat is thrown: it is how kafkajs learns of a rebalance. */
  async take(payload: BatchPayload): Promise<void> {
    const { messages } = payload.batch;
    const isWanted = (): boolean => this.isActive && !payload.isStale();
    if (isWanted()) await this.guard(this.checkGapBefore(Number(messages[0]?.offset)));
    const records = messages.values();
    for (let hasMore = true; hasMore && isWanted();) {
      hasMore = (await this.guard(this.takeForOneTurn(records))) ?? false;
      while (this.isActive && this.processor.waiting >= MOST_UNCOMMITTED) await this.waitForCommit(payload);
      if (hasMore) await setImmediate().then(() => payload.heartbeat());
    }
  }

  /** Runs due timers, and commits if it is time. `tasks` is how many share this worker's thread. */
  tick(tasks: number): void {
    if (!this.isActive) return;
    try {
      this.processor.tick();
    } catch (error) {
      this.fail(error);
      return;
    }
    const interval = Math.max(LEAST_INTERVAL, WORK_PER_SAVE * tasks * this.saveMillis);
    if (performance.now() - this.committedAt >= interval) void this.commit();
  }

  /** Commits what can be, and closes. */
  async finish(): Promise<void> {
    this.isActive = false;
    await this.committing;
    await this.commit();
    await this.writer.close();
  }

  /** Drops what is not committed: the next owner works it out again. */
  async close(): Promise<void> {
    this.isActive = false;
    await this.committing;
    await this.writer.close();
  }

  /** Says whether records may be left. */
  private async takeForOneTurn(records: Iterator<KafkaRecord, undefined>): Promise<boolean> {
    const turnEnd = performance.now() + LONGEST_TURN;
    for (let taken = 1; this.isActive; taken++) {
      const { value: record } = records.next();
      if (!record) return false;
      const decoding = this.processor.take(record);
      if (decoding) await decoding;
      if ((decoding || taken % STRETCH === 0) && performance.now() > turnEnd) break;
    }
    return true;
  }

  /** A client skips expired records in silence, and compaction and transactions leave gaps that look the same. */
  private async checkGapBefore(offset: number): Promise<void> {
    const { job, admin } = this.surroundings;
    const { reached } = this.processor.position;
    if (this.hasBegun && offset > reached) {
      const extentOf = await extentsOf(admin, job.topics.input);
      // Another worker may have read them meanwhile. Restoring finds that out.
      if (extentOf(this.partition).start > reached) throw new Error('Its next records have expired');
    }
    this.hasBegun = true;
  }

  private async waitForCommit(payload: BatchPayload): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.commit(), new Promise((resolve) => (timer = setTimeout(resolve, LEAST_INTERVAL)))]);
    clearTimeout(timer);
    await payload.heartbeat();
  }

  private async commit(): Promise<void> {
    if (!this.committing && !this.hasCommitFailed && this.processor.canCommit) {
      this.committing = this.guard(this.write()).then(() => {
        this.committing = undefined;
        this.committedAt = performance.now();
      });
    }
    await this.committing;
  }

  private async write(): Promise<void> {
    const { job, counts } = this.surroundings;
    try {
      const start = performance.now();
      const { uncommitted, position, snapshot } = this.processor.cut();
      this.saveMillis = performance.now() - start;
      const checkpoint = { ...position, snapshot, input: job.topics.input, partitions: counts.input };
      this.chunks = await this.writer.commit(uncommitted, checkpoint, this.chunks);
    } catch (error) {
      // The state has moved on from panes that were never written, so no later commit may follow.
      this.hasCommitFailed = true;
      throw error;
    }
  }

  private guard<Result>(work: Promise<Result>): Promise<Result | undefined> {
    return work.catch((error: unknown) => {
      this.fail(error);
      return undefined;
    });
  }

  private fail(error: unknown): void {
    this.isActive = false;
    this.surroundings.onError(this, error);
  }
}

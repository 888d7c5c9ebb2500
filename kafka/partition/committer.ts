import { type Drop, Encoder } from '../records/output.js';
import { type Pieces, recordsOf } from '../state/format.js';
import type { Processor } from './processor.js';
import type { Surroundings } from './task.js';
import type { Writer } from './writer.js';

export const COMMIT_INTERVAL = 500;
/** A worker works this many times as long as it takes snapshots. */
const WORK_PER_SNAPSHOT = 8;

/** Commits a partition, one commit at a time, while its processor goes on. */
export class Committer {
  /** On the system's clock. */
  committedAt: number | undefined;
  /** When the commit under way began, if there is one. */
  busySince: number | undefined;
  private readonly encoder: Encoder;
  private committing: Promise<void> | undefined;
  private hasFailed = false;
  private endedAt = performance.now();
  private snapshotAt = -Infinity;
  private snapshotMillis = 0;

  constructor(
    private readonly surroundings: Surroundings,
    partition: number,
    private readonly processor: Processor,
    private readonly writer: Writer,
    private pieces: Pieces,
    /** Ends the retries of `encode`. */
    private readonly signal: AbortSignal,
    private readonly onError: (error: unknown) => void,
  ) {
    this.encoder = new Encoder(surroundings.job, surroundings.counts, partition);
  }

  /** `tasks` is how many share this worker's thread. */
  isDue(tasks: number): boolean {
    const now = performance.now();
    const isRested = now - this.snapshotAt >= WORK_PER_SNAPSHOT * tasks * this.snapshotMillis;
    return now - this.endedAt >= COMMIT_INTERVAL && (isRested || !this.processor.machine.needsSnapshot);
  }

  /** Starts a commit unless one is under way, and waits for either. It never rejects. */
  async commit(mustBeSnapshot = false): Promise<void> {
    if (!this.committing && !this.hasFailed && this.processor.canCommit(mustBeSnapshot)) {
      this.busySince = performance.now();
      this.committing = this.write(mustBeSnapshot)
        .catch((error: unknown) => {
          // The state has moved on from results that were never written, so no later commit may follow.
          this.hasFailed = true;
          this.onError(error);
        })
        .finally(() => {
          this.committing = this.busySince = undefined;
          this.endedAt = performance.now();
        });
    }
    await this.committing;
  }

  /** A last commit is a snapshot, so that a changed machine has no journal to replay. */
  async close(withLastCommit: boolean): Promise<void> {
    await this.committing;
    if (withLastCommit) await this.commit(true);
    await this.writer.close();
  }

  private async write(mustBeSnapshot: boolean): Promise<void> {
    const { processor, encoder } = this;
    const { job, counts } = this.surroundings;
    const { input, dropped } = job.topics;
    const start = performance.now();
    const { outputs, drops, position, saved } = processor.commit(mustBeSnapshot);
    if ('snapshot' in saved) {
      this.snapshotAt = performance.now();
      this.snapshotMillis = this.snapshotAt - start;
    }
    const allDrops = [...drops];
    const onDrop = (drop: Drop): void => {
      if (processor.noteDrop(drop)) allDrops.push(drop);
    };
    const results = await encoder.results(outputs, onDrop, this.signal);
    const reports = dropped === undefined ? [] : allDrops.map((drop) => encoder.drop(dropped, drop));
    const { records, head } = await recordsOf({ ...position, input, partitions: counts.input }, saved, this.pieces);
    await this.writer.commit({ results, drops: reports, state: records }, position.offset);
    this.pieces = head;
    this.committedAt = Date.now();
  }
}

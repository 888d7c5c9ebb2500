import { messageOf, warn } from './failure.js';

/** What `onStatus` gets. */
export interface WorkerStatus {
  /** Those that this worker runs, in order. One that it is still taking over is not among them. */
  readonly partitions: readonly PartitionStatus[];
  /** What is wrong now, and does not stop the worker. Each was a console warning when it began. */
  readonly problems: readonly string[];
}

export interface PartitionStatus {
  readonly partition: number;
  /** That of the next record to take. */
  readonly offset: number;
  /** How many offsets of the log are unread. */
  readonly lag: number;
  readonly watermark: number;
  /** How many were reported since this worker took the partition over. */
  readonly drops: number;
  /** When this worker last committed it, in milliseconds since the epoch. A quiet partition has nothing to commit. */
  readonly committedAt: number | undefined;
}

const INTERVAL = 1000;

/** Keeps a worker's present problems, and tells `onStatus`. */
export class Monitor {
  partitions: () => PartitionStatus[] = () => [];
  private readonly problems = new Map<string, string>();

  constructor(private readonly onStatus: ((status: WorkerStatus) => unknown) | undefined) {}

  /** Warns unless the subject already has a problem. */
  report(subject: string, problem: string): void {
    if (!this.problems.has(subject)) warn(problem);
    this.problems.set(subject, problem);
  }

  clear(subject: string): void {
    this.problems.delete(subject);
  }

  /** Gives the function that stops it. */
  start(): () => void {
    const timer = this.onStatus && setInterval(() => void this.tell(), INTERVAL);
    return () => clearInterval(timer);
  }

  private async tell(): Promise<void> {
    const partitions = this.partitions().sort((a, b) => a.partition - b.partition);
    try {
      await this.onStatus?.({ partitions, problems: [...this.problems.values()] });
      this.clear('onStatus');
    } catch (error) {
      this.report('onStatus', `onStatus failed, and the worker goes on: ${messageOf(error)}.`);
    }
  }
}

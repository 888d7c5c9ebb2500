import { setImmediate } from 'node:timers/promises';
import type { Member } from './clients/dialect.js';
import type { Admin, BatchPayload } from './clients/types.js';
import { asFatal, messageOf, quietly, warn } from './failure.js';
import type { Job } from './options.js';
import { checkNotCutShort } from './partition/continuity.js';
import { restoreTasks } from './partition/restore.js';
import type { Task } from './partition/task.js';
import { extentsOf, type PartitionCounts, requireTopics } from './topics.js';
import { backoff } from './waiting.js';

/**
 * Keeps a task for each partition that the group assigns. When a commit fails, because the task was fenced or for any
 * passing reason, the cure is the same: drop the task, and restore another from the last commit.
 */
export class Assignment {
  readonly member: Member;
  private readonly tasks = new Map<number, Task>();
  private readonly closing = new Set<Promise<void>>();
  private readonly nextDelay = backoff();
  private assigned: readonly number[] = [];
  private restoreAt = 0;

  constructor(
    private readonly job: Job,
    private readonly admin: Admin,
    private readonly counts: PartitionCounts,
    /** Aborts when the membership is ending. */
    private readonly signal: AbortSignal,
    private readonly end: (error: unknown) => void,
  ) {
    this.member = job.dialect.member(
      { groupId: job.name, topic: job.topics.input, options: job.consumer },
      {
        onAssigned: (partitions) => this.onAssigned(partitions),
        onBatch: (payload) => this.onBatch(payload),
        onEmptySpan: (partition, start, stop) => this.tasks.get(partition)?.processor.passOver(start, stop),
        onCrash: end,
      },
    );
  }

  /** Takes over the assigned partitions that have no task. */
  async restore(): Promise<void> {
    const wanted = this.assigned.filter((partition) => !this.tasks.has(partition));
    if (!wanted.length || performance.now() < this.restoreAt) return;
    const { job, admin, counts, signal } = this;
    const surroundings = { job, admin, counts, onError: (task: Task, error: unknown) => this.onError(task, error) };
    try {
      requireTopics(await admin.listTopics(), job.topics);
      const restored = await restoreTasks(surroundings, this.member, wanted, signal);
      for (const task of restored) this.tasks.set(task.partition, task);
      for (const task of restored) this.keepIfAssigned(task);
    } catch (error) {
      this.putOffRestoring();
      throw error;
    }
  }

  async tick(): Promise<void> {
    for (const task of this.tasks.values()) {
      task.tick(this.tasks.size);
      // Saving takes the thread, so heartbeats get a turn between two partitions.
      await setImmediate();
    }
  }

  /** Tells each task where its partition ends. */
  async probe(): Promise<void> {
    const before = [...this.tasks.values()].map((task) => ({ task, position: task.processor.position }));
    if (!before.length) return;
    const askedAt = Date.now();
    const extentOf = await extentsOf(this.admin, this.job.topics.input);
    for (const { task, position } of before) {
      const extent = extentOf(task.partition);
      checkNotCutShort(this.job, task.partition, position, extent);
      task.processor.noteEnd(extent.end, askedAt);
    }
  }

  /** Commits what can be. */
  async finish(): Promise<void> {
    const tasks = [...this.tasks.values()];
    this.tasks.clear();
    await Promise.all(tasks.map((task) => task.finish()));
  }

  async leave(): Promise<void> {
    await Promise.all(this.closing);
    await quietly(this.member.leave());
  }

  private onAssigned(partitions: readonly number[]): void {
    this.assigned = partitions;
    for (const task of this.tasks.values()) this.keepIfAssigned(task);
  }

  /** Another worker may have had the partition in between. Then this task is fenced, and its next commit fails. */
  private keepIfAssigned(task: Task): void {
    const { partition, processor } = task;
    if (this.signal.aborted || !this.assigned.includes(partition)) this.drop(task);
    else this.member.seek(partition, processor.position.offset);
  }

  private async onBatch(payload: BatchPayload): Promise<void> {
    const { partition } = payload.batch;
    const task = this.tasks.get(partition);
    if (task) await task.take(payload);
    else this.member.pause(partition);
  }

  private onError(task: Task, error: unknown): void {
    const lasting = asFatal(error, `committing partition ${task.partition}`);
    if (lasting) {
      this.end(lasting);
      return;
    }
    warn(
      `partition ${task.partition} of "${this.job.topics.input}" goes back to its last commit: ${messageOf(error)}.`,
    );
    if (this.tasks.get(task.partition) !== task) return;
    this.drop(task);
    // A worker that was fenced has usually lost the partition, and needs a moment to hear so.
    this.putOffRestoring();
  }

  private putOffRestoring(): void {
    if (performance.now() >= this.restoreAt) this.restoreAt = performance.now() + this.nextDelay();
  }

  private drop(task: Task): void {
    this.tasks.delete(task.partition);
    const closed = task.close().then(() => void this.closing.delete(closed));
    this.closing.add(closed);
  }
}

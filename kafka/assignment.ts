import { setImmediate } from 'node:timers/promises';
import type { Member } from './clients/dialect.js';
import type { BatchPayload } from './clients/types.js';
import { asFatal, messageOf, quietly, warn } from './failure.js';
import { checkNotCutShort } from './partition/continuity.js';
import { restoreTasks } from './partition/restore.js';
import type { Surroundings, Task } from './partition/task.js';
import { extentsOf, requireTopics } from './topics.js';
import { backoff, rest } from './waiting.js';

/** A group waits for a dead member's session to end, which by default takes up to 45 s. */
const JOIN_PATIENCE = 60_000;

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
  private joinWatch: NodeJS.Timeout | undefined;

  constructor(
    private readonly surroundings: Surroundings,
    /** Aborts when the membership is ending. */
    private readonly signal: AbortSignal,
    private readonly end: (error: unknown) => void,
  ) {
    const { job } = surroundings;
    job.monitor.partitions = () => [...this.tasks.values()].map((task) => task.status());
    this.member = job.dialect.member(
      { groupId: job.name, topic: job.topics.input, options: job.consumer },
      {
        onAssigned: (partitions) => this.onAssigned(partitions),
        onBatch: (payload) => this.onBatch(payload),
        onEmptySpan: (partition, start, stop) => this.tasks.get(partition)?.processor.cursor.passOver(start, stop),
        onCrash: end,
      },
    );
  }

  join(): Promise<void> {
    const { monitor, name } = this.surroundings.job;
    const problem = `the group "${name}" has not let this worker in for a minute. The client's log may say why.`;
    this.joinWatch = setTimeout(() => monitor.report('group', problem), JOIN_PATIENCE);
    return this.member.join();
  }

  /** Takes over the assigned partitions that have no task. */
  async restore(): Promise<void> {
    const { surroundings, signal } = this;
    if (performance.now() < this.restoreAt) await rest(this.restoreAt - performance.now(), signal);
    const wanted = this.assigned.filter((partition) => !this.tasks.has(partition));
    if (!wanted.length || signal.aborted) return;
    const { job, admin } = surroundings;
    const onError = (task: Task, error: unknown): void => this.onError(task, error);
    try {
      requireTopics(await admin.listTopics(), job.topics);
      const restored = await restoreTasks(surroundings, this.member, wanted, signal, onError);
      for (const task of restored) this.tasks.set(task.partition, task);
      for (const task of restored) this.keepIfAssigned(task);
      for (const task of this.tasks.values()) if (restored.includes(task)) task.start();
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
    const before = [...this.tasks.values()].map((task) => ({ task, offset: task.processor.cursor.offset }));
    if (!before.length) return;
    const { job, admin } = this.surroundings;
    const askedAt = Date.now();
    const [extentOf, logEnds] = await Promise.all([extentsOf(admin, job.topics.input), this.member.logEnds?.()]);
    for (const { task, offset } of before) {
      const { start, end } = extentOf(task.partition);
      const extent = { start, end: Math.max(end, logEnds?.get(task.partition) ?? 0) };
      checkNotCutShort(job, task.partition, offset, extent);
      task.processor.noteExtent(extent, askedAt);
    }
  }

  /** Commits what can be. */
  async finish(): Promise<void> {
    const tasks = [...this.tasks.values()];
    clearTimeout(this.joinWatch);
    this.tasks.clear();
    await Promise.all(tasks.map((task) => task.finish()));
  }

  async leave(): Promise<void> {
    await Promise.all(this.closing);
    await quietly(this.member.leave());
  }

  private onAssigned(partitions: readonly number[]): void {
    const { job, counts } = this.surroundings;
    clearTimeout(this.joinWatch);
    job.monitor.clear('group');
    job.keyCheck.onAssigned(partitions.length, counts.input);
    this.assigned = partitions;
    for (const task of this.tasks.values()) this.keepIfAssigned(task);
  }

  /** Another worker may have had the partition in between. Then this task is fenced, and its next commit fails. */
  private keepIfAssigned(task: Task): void {
    const { partition, processor } = task;
    if (this.signal.aborted || !this.assigned.includes(partition)) this.drop(task);
    else this.member.seek(partition, processor.cursor.seekOffset);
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
    const { input } = this.surroundings.job.topics;
    warn(`partition ${task.partition} of "${input}" goes back to its last commit: ${messageOf(error)}.`);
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

import { randomUUID } from 'node:crypto';
import type { Member } from '../clients/dialect.js';
import type { Admin, BatchPayload } from '../clients/types.js';
import { fatal, messageOf, naming, quietly } from '../failure.js';
import type { Job } from '../options.js';
import { extentsOf } from '../topics.js';
import { untilAbort } from '../waiting.js';
import { type Search, searchBefore, type Stored } from './search.js';

/** A reader that is given nothing for this long is started again. */
const PATIENCE = 60_000;

export const cannotRestore = ({ topics }: Job, partition: number, error: unknown): Error =>
  fatal(
    `the state in partition ${partition} of "${topics.state}" does not open: ${messageOf(error)}. ` +
      'It is left as it is. Run what wrote it, or start again under a new name.',
    error,
  );

/**
 * Reads the state topic. Neither client reads outside a group, so it is alone in one that stores nothing. By default a
 * broker keeps a new group waiting for 3 s, so it joins ahead of need, and stays paused between takeovers.
 */
export class StateReader {
  private session: Session | undefined;

  constructor(
    private readonly job: Job,
    private readonly admin: Admin,
  ) {}

  /** Joins, unless it has. */
  async open(): Promise<Session> {
    const failed = this.session?.hasFailed ? this.session : undefined;
    const session = (this.session = !this.session || failed ? new Session(this.job) : this.session);
    await Promise.all([failed?.leave(), this.naming(session.joined)]);
    return session;
  }

  /** Reads what each partition last committed before its claim, given by offset. Gives nothing on abort. */
  async read(claims: ReadonlyMap<number, number>, signal: AbortSignal): Promise<Map<number, Stored | undefined>> {
    const { job, admin } = this;
    const extentOf = await extentsOf(admin, job.topics.state);
    const searches = new Map(
      [...claims].map(([partition, claim]) => [partition, searchBefore(claim, extentOf(partition).start)]),
    );
    await this.naming((await this.open()).run(searches, signal));
    const stored = new Map<number, Stored | undefined>();
    for (const [partition, search] of signal.aborted ? [] : searches) {
      try {
        stored.set(partition, await search.result());
      } catch (error) {
        throw cannotRestore(job, partition, error);
      }
    }
    return stored;
  }

  async close(): Promise<void> {
    await this.session?.leave();
  }

  private naming(work: Promise<void>): Promise<void> {
    const { name, topics } = this.job;
    return naming(`reading "${topics.state}" in a group whose name starts with "${name}-restore-"`, work);
  }
}

/** One membership of one group. It runs one set of searches at a time. */
class Session {
  readonly joined: Promise<void>;
  private readonly member: Member;
  private readonly pending = new Map<number, Search>();
  /** A partition's first batch shows that the client is ready for a seek. These have had theirs. */
  private readonly started = new Set<number>();
  private assigned: readonly number[] = [];
  private failure: { error: unknown } | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private onEnd: () => void = () => undefined;

  constructor(private readonly job: Job) {
    const options = { readUncommitted: false, maxWaitTimeInMs: 50 };
    this.member = job.dialect.member(
      { groupId: `${job.name}-restore-${randomUUID()}`, topic: job.topics.state, options },
      {
        onAssigned: (partitions) => this.steer(partitions),
        onBatch: (payload) => {
          this.onBatch(payload);
          return Promise.resolve();
        },
        onCrash: (error) => this.fail(error),
      },
    );
    this.joined = this.member.connect().then(() => this.member.join());
    this.joined.catch((error: unknown) => this.fail(error));
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  async run(searches: ReadonlyMap<number, Search>, signal: AbortSignal): Promise<void> {
    const ended = new Promise<void>((resolve) => (this.onEnd = resolve));
    const silence = new Error(`Nothing came from "${this.job.topics.state}" for a minute`);
    this.watchdog = setTimeout(() => this.fail(silence), PATIENCE);
    try {
      for (const [partition, search] of searches) this.pending.set(partition, search);
      if (!this.failure) this.steer(this.assigned);
      if (!this.failure) await untilAbort(ended, signal);
    } catch (error) {
      this.fail(error);
    }
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
    this.pending.clear();
    if (this.failure) throw this.failure.error;
  }

  /** A consumer that is still connecting cannot be closed. */
  async leave(): Promise<void> {
    await quietly(this.joined);
    await quietly(this.member.leave());
  }

  private steer(assigned: readonly number[]): void {
    this.assigned = assigned;
    this.started.clear();
    for (const partition of assigned) {
      const search = this.pending.get(partition);
      if (search) this.member.seek(partition, search.rewind());
      else this.member.pause(partition);
    }
  }

  private onBatch(payload: BatchPayload): void {
    const { partition, messages } = payload.batch;
    const search = this.pending.get(partition);
    this.watchdog?.refresh();
    if (payload.isStale()) return;
    try {
      const next = !search ? 'done' : this.started.has(partition) ? search.take(messages) : 'rewind';
      this.started.add(partition);
      if (search && next === 'rewind') this.member.seek(partition, search.rewind());
      if (next === 'done') this.finish(partition);
    } catch (error) {
      this.fail(cannotRestore(this.job, partition, error));
    }
  }

  private finish(partition: number): void {
    this.member.pause(partition);
    if (this.pending.delete(partition) && !this.pending.size) this.onEnd();
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.onEnd();
  }
}

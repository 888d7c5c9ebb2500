import { randomUUID } from 'node:crypto';
import type { Admin, BatchPayload } from '../clients/types.js';
import { fatal, messageOf, quietly } from '../failure.js';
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

/** Reads what each partition last committed before its claim, given by offset. Gives nothing on abort. */
export async function readStored(
  admin: Admin,
  job: Job,
  claims: ReadonlyMap<number, number>,
  signal: AbortSignal,
): Promise<Map<number, Stored | undefined>> {
  const extentOf = await extentsOf(admin, job.topics.state);
  const searches = new Map(
    [...claims].map(([partition, claim]) => [partition, searchBefore(claim, extentOf(partition).start)]),
  );
  await runSearches(job, new Map(searches), signal);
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

/** Neither client reads outside a group, so the reader is alone in one that stores nothing and is not used again. */
async function runSearches(job: Job, pending: Map<number, Search>, signal: AbortSignal): Promise<void> {
  const { dialect, name, topics } = job;
  const sought = new Set<number>();
  let finish: () => void;
  let fail: (error: unknown) => void;
  const finished = new Promise<void>((resolve, reject) => ([finish, fail] = [resolve, reject]));
  // It may fail before anything waits for it.
  void quietly(finished);

  function onAssigned(partitions: readonly number[]): void {
    sought.clear();
    for (const partition of partitions) if (!pending.has(partition)) reader.pause(partition);
  }

  function take({ partition, messages }: BatchPayload['batch']): void {
    const search = pending.get(partition);
    if (!search) {
      reader.pause(partition);
      return;
    }
    // A partition's first batch, from the oldest record, shows that the client is ready for a seek.
    const next = sought.has(partition) ? search.take(messages) : 'rewind';
    sought.add(partition);
    if (next === 'rewind') reader.seek(partition, search.rewind());
    if (next === 'done') pending.delete(partition);
    if (!pending.size) finish();
  }

  function onBatch(payload: BatchPayload): Promise<void> {
    watchdog.refresh();
    try {
      if (!payload.isStale()) take(payload.batch);
    } catch (error) {
      fail(cannotRestore(job, payload.batch.partition, error));
    }
    return Promise.resolve();
  }

  const options = { readUncommitted: false, maxWaitTimeInMs: 50 };
  const reader = dialect.member(
    { groupId: `${name}-restore-${randomUUID()}`, topic: topics.state, options },
    { onAssigned, onBatch, onCrash: (error) => fail(error) },
  );
  const watchdog = setTimeout(() => fail(new Error(`Nothing came from "${topics.state}" for a minute`)), PATIENCE);
  try {
    await reader.connect();
    await reader.join();
    await untilAbort(finished, signal);
  } finally {
    await quietly(reader.leave());
    clearTimeout(watchdog);
  }
}

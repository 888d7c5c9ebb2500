import type { Admin } from './clients/types.js';
import { asFatal, messageOf, warn } from './failure.js';
import { Assignment } from './assignment.js';
import type { Job } from './options.js';
import { checkPartitionCount, type PartitionCounts, requireTopics } from './topics.js';
import { rest, untilAbort } from './waiting.js';

const TICK = 25;
const PROBE_INTERVAL = 250;
const COUNT_INTERVAL = 2000;

/**
 * One membership of the group, from joining to leaving. It resolves after an abort, and rejects on a fatal error or
 * when the consumer gives up. Either way it first commits what is whole.
 */
export async function work(job: Job, admin: Admin, counts: PartitionCounts, onConnected: () => void): Promise<void> {
  const ending = new AbortController();
  const { signal } = ending;
  const errors: unknown[] = [];

  function end(error: unknown): void {
    errors.push(error);
    ending.abort();
  }

  /** A deleted topic looks to the clients like a passing fault. */
  async function diagnose(error: unknown, doing: string): Promise<Error | undefined> {
    const known = asFatal(error, doing);
    if (known || signal.aborted) return known;
    const checked = admin.listTopics().then((existing) => requireTopics(existing, job.topics));
    return checked.then(
      () => undefined,
      (found: unknown) => asFatal(found, doing),
    );
  }

  async function repeat(interval: number, doing: string, chore: () => Promise<void>): Promise<void> {
    let isFailing = false;
    while (!signal.aborted) {
      try {
        await chore();
        isFailing = false;
      } catch (error) {
        const lasting = await diagnose(error, doing);
        if (lasting) end(lasting);
        else if (!isFailing) warn(`${doing} failed, and will be tried again: ${messageOf(error)}.`);
        isFailing = true;
      }
      await rest(interval, signal);
    }
  }

  const assignment = new Assignment(job, admin, counts, signal, end);
  job.signal.addEventListener('abort', () => ending.abort(), { signal });
  const chores: Promise<void>[] = [];
  try {
    await assignment.member.connect();
    onConnected();
    if (!signal.aborted) await assignment.member.join();
    const asking = `asking about "${job.topics.input}"`;
    chores.push(
      repeat(TICK, 'restoring state', () => assignment.restore()),
      repeat(TICK, 'running timers', () => assignment.tick()),
      repeat(PROBE_INTERVAL, asking, () => assignment.probe()),
      repeat(COUNT_INTERVAL, asking, () => checkPartitionCount(admin, job, counts)),
    );
    await untilAbort(Promise.all(chores), signal);
  } finally {
    ending.abort();
    await assignment.finish();
    await Promise.all(chores);
    await assignment.leave();
  }
  if (!errors.length) return;
  throw errors.map((error) => asFatal(error, `reading "${job.topics.input}"`)).find(Boolean) ?? errors[0];
}

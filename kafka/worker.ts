import type { Admin } from './clients/types.js';
import { Assignment } from './assignment.js';
import { asFatal, messageOf, naming } from './failure.js';
import { groupOffsetsOf } from './group.js';
import type { Job } from './options.js';
import { StateReader } from './state/reader.js';
import { prepareStateTopic } from './state/topic.js';
import { checkPartitionCount, type PartitionCounts, requireTopics } from './topics.js';
import { endsWithin, rest, untilAbort } from './waiting.js';

/** How long a worker that is ending waits for Kafka. What it could not commit is worked out again by the next. */
export const GRACE = 20_000;
const TICK = 25;
const PROBE_INTERVAL = 250;
const CHECK_INTERVAL = 2000;

/**
 * One membership of the group, from joining to leaving. It resolves after an abort, and rejects on a fatal error or
 * when the consumer gives up. Either way it first commits what it can.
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

  async function repeat(interval: number, doing: string, chore: () => Promise<unknown>): Promise<void> {
    while (!signal.aborted) {
      try {
        await chore();
        job.monitor.clear(doing);
      } catch (error) {
        const lasting = await diagnose(error, doing);
        if (lasting) end(lasting);
        else job.monitor.report(doing, `${doing} failed, and will be tried again: ${messageOf(error)}.`);
      }
      await rest(interval, signal);
    }
  }

  const reader = new StateReader(job, admin);
  const surroundings = { job, admin, counts, reader };
  const assignment = new Assignment(surroundings, signal, end);
  const groupOffsets = (): Promise<Map<number, number>> => groupOffsetsOf(surroundings, assignment.member);
  const reading = `reading "${job.topics.input}" in the group "${job.name}"`;
  job.signal.addEventListener('abort', () => ending.abort(), { signal });
  const chores: Promise<void>[] = [];

  async function leave(): Promise<void> {
    await assignment.finish();
    await Promise.all(chores);
    await Promise.all([assignment.leave(), reader.close()]);
  }

  try {
    await assignment.member.connect();
    onConnected();
    // Asked first: another worker makes the state topic before it sets an offset.
    const isNewJob = !(await groupOffsets()).size;
    await prepareStateTopic(admin, job, counts.input, isNewJob);
    chores.push(repeat(CHECK_INTERVAL, `connecting to "${job.topics.state}"`, () => reader.open()));
    if (!signal.aborted) await naming(reading, assignment.join());
    chores.push(
      repeat(TICK, 'restoring state', () => assignment.restore()),
      repeat(TICK, 'running timers', () => assignment.tick()),
      repeat(PROBE_INTERVAL, `asking where "${job.topics.input}" ends`, () => assignment.probe()),
      repeat(CHECK_INTERVAL, `asking about "${job.topics.input}"`, () => checkPartitionCount(admin, job, counts)),
    );
    // A worker whose name is another job's may be given no partition, and so never see that job's state.
    if (assignment.member.seesOtherTopics)
      chores.push(repeat(CHECK_INTERVAL, `asking about the group "${job.name}"`, groupOffsets));
    await untilAbort(Promise.all(chores), signal);
  } finally {
    ending.abort();
    // A client that never answers must not hide the error, or keep the worker from joining again.
    await endsWithin(leave(), GRACE);
  }
  if (!errors.length) return;
  throw errors.map((error) => asFatal(error, reading)).find(Boolean) ?? errors[0];
}

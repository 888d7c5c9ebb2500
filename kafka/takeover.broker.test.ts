import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { crowd, machines } from './testing/machines.js';
import { eventually, range, useBroker } from './testing/stage.js';

// Workers are processes here, and what is checked is what a reader of committed records gets.

const setUp = useBroker();

/** Two workers that both have partitions. */
async function pairOn(job, machine) {
  const workers = [job.spawn(machine), job.spawn(machine)];
  await eventually(async () => expect(await job.members()).toBe(2));
  await Promise.all(workers.map((worker) => worker.works()));
  return workers;
}

describe('sessions with early firings equal an unbroken run', () => {
  async function finish(job, workers) {
    await job.sendMore(100);
    await job.committed();
    await Promise.all(workers.map((worker) => worker.stop()));
    await job.expectUnbrokenRun(machines.sessions());
  }

  it('when a worker is added, and the first is stopped', async () => {
    const job = await setUp({ partitions: 4 });
    const first = job.spawn('sessions');
    let second;
    await job.whileSending(async () => {
      await first.works();
      second = job.spawn('sessions');
      await second.works();
      await first.works();
      await first.stop();
      await second.works();
    });
    await finish(job, [second]);

    const panes = (await job.panes()).flat();
    expect(new Set(panes.map((pane) => pane.timing))).toEqual(new Set(['early', 'onTime', 'late']));
    expect(panes.some((pane) => pane.replaces.length)).toBe(true);
    expect((await job.drops()).flat().length).toBeGreaterThan(0);
  });

  it('when a worker is killed in a transaction', async () => {
    const job = await setUp({ partitions: 4 });
    let survivor;
    await job.whileSending(async () => {
      const [victim, other] = await pairOn(job, 'sessions');
      survivor = other;
      await victim.signalInTransaction('SIGKILL');
    });
    await finish(job, [survivor]);
  });

  it('when a worker is frozen in a transaction, past its session, and woken', async () => {
    const job = await setUp({ partitions: 4 });
    let sleeper, other;
    await job.whileSending(async () => {
      [sleeper, other] = await pairOn(job, 'sessions');
      await sleeper.signalInTransaction('SIGSTOP');
    });
    await job.sendMore(100);
    await job.committed();
    await job.whileSending(async () => {
      sleeper.signal('SIGCONT');
      await eventually(() => expect(sleeper.warnings).toMatch(/partition \d of ".*" goes back to its last commit/));
      await eventually(async () => expect(await job.members()).toBe(2));
      await other.stop();
      await sleeper.works();
    });
    await finish(job, [sleeper]);
  });

  it('when a worker is fenced, and keeps its partition', async () => {
    const job = await setUp();
    const worker = job.spawn('sessions');
    await job.whileSending(async () => {
      await worker.works();
      const intruder = job.kafka.producer({ transactionalId: `${job.name}-0` });
      await intruder.connect();
      await eventually(() => intruder.transaction());
      await intruder.disconnect();
    });
    await finish(job, [worker]);
    expect(worker.warnings).toMatch(/partition 0 of ".*" goes back to its last commit/);
  });

  it('when the broker is killed, and starts again', async () => {
    const job = await setUp({ partitions: 4 });
    let workers;
    await job.whileSending(async () => {
      workers = await pairOn(job, 'sessions');
    });
    await job.sendMore(1000);
    await job.broker.restart();
    await eventually(() => job.admin.fetchTopicOffsets(job.input));
    await eventually(() => job.read(job.dropped));
    await finish(job, workers);
  });
});

describe('with 4 partitions in and 3 out, a worker that is killed in a transaction changes nothing', () => {
  async function killOne(machine, { prepare, checkBeforeKill } = {}) {
    const job = await setUp({ partitions: 4, outputPartitions: 3 });
    await prepare?.(job);
    await job.whileSending(async () => {
      const [victim] = await pairOn(job, machine);
      await victim.works();
      await eventually(() => checkBeforeKill?.(job));
      await victim.signalInTransaction('SIGKILL');
    });
    await job.sendMore(100);
    await job.committed();
    await job.expectUnbrokenRun(machines[machine]());
    return job;
  }

  it('for a large state, which has a journal', async () => {
    const newestHead = (records) => JSON.parse(records.findLast(({ key }) => String(key) === 'head').value);
    await killOne('hours', {
      prepare: (job) => Promise.all(range(4).map((index) => job.send(index, crowd(index, 8000)))),
      async checkBeforeKill(job) {
        for (const records of await job.read(job.state)) expect(newestHead(records).journal).toBeGreaterThan(0);
      },
    });
  });

  it('for a pattern, whose results have their keys', async () => {
    const job = await killOne('patterns');
    const records = (await job.read(job.output)).flat();
    const results = records.map(({ value }) => JSON.parse(value));
    expect(records.map(({ key }) => String(key))).toEqual(results.map(({ key }) => key));
    expect(new Set(results.map(({ outcome }) => outcome))).toEqual(new Set(['matched', 'timedOut']));
    expect((await job.drops()).flat()).toContainEqual(expect.objectContaining({ reason: 'late' }));
  });

  it('for windows that idleAfter was closing', async () => {
    const job = await setUp({ partitions: 4, outputPartitions: 3 });
    await Promise.all(range(4).map((partition) => job.send(partition, crowd(partition, 1000))));
    await job.spawn('idle').signalInTransaction('SIGKILL');
    job.spawn('idle');
    const written = async () => (await job.panes()).flat().map(({ key, value }) => `${key}: ${value}`);
    const expected = job.sent.flat().map(({ user }) => `${user}: 1`);
    await eventually(async () => expect((await written()).sort()).toEqual(expected.sort()));
  });
});

it('a snapshot of several megabytes is taken over, and its chunks are removed when it shrinks', async () => {
  const job = await setUp();
  const large = range(600).map((at) => ({ user: at % 20, at, text: randomBytes(7500).toString('base64') }));
  const victim = job.spawn('buffers');
  for (let start = 0; start < large.length; start += 50) await job.send(0, large.slice(start, start + 50));
  await job.committed();
  victim.signal('SIGKILL');

  const heir = job.spawn('buffers');
  await job.send(0, [{ user: 0, at: 3_600_001 }]);
  await job.committed();
  await heir.stop();
  await job.expectUnbrokenRun(machines.buffers());

  const [records] = await job.read(job.state);
  const heads = records.filter(({ key }) => String(key) === 'head').map(({ value }) => JSON.parse(value));
  expect(Math.max(...heads.map(({ chunks }) => chunks))).toBeGreaterThan(8);
  const newest = new Map(records.map(({ key, value }) => [String(key), value]));
  expect([...newest.keys()].filter((key) => newest.get(key)).sort()).toEqual(['chunk-0', 'claim', 'head']);
});

it('a processing-time trigger fires once for each element, though its worker is killed as it fires', async () => {
  const job = await setUp();
  const victim = job.spawn('timeouts');
  const killed = victim.signalInTransaction('SIGKILL');
  await job.sendMore(30);
  await killed;

  const heir = job.spawn('timeouts');
  const byAmount = (events) => events.toSorted((a, b) => a.at - b.at || a.amount - b.amount);
  const emitted = async () => byAmount((await job.panes())[0].flatMap((pane) => pane.value));
  await eventually(async () => expect(await emitted()).toEqual(byAmount(job.sent[0])));
  await heir.stop();
  expect(await emitted()).toEqual(byAmount(job.sent[0]));
  expect((await job.panes())[0][0].window).toEqual({ start: '-Infinity', end: 'Infinity' });
});

describe('idleAfter', () => {
  const burst = (from) => range(50).map((index) => ({ user: 'a', at: from + index }));
  const counts = async (job) => (await job.panes()).map((panes) => panes.map((pane) => pane.value));

  it('closes the window of a quiet partition beside a busy one', async () => {
    const job = await setUp({ partitions: 2 });
    await job.send(0, burst(0));
    job.spawn('idle');
    let at = 0;
    await eventually(async () => {
      await job.send(1, [{ user: 'b', at: at++ }]);
      expect((await counts(job))[0]).toEqual([50]);
    });
  });

  it.each([
    ['a slow takeover', 'SIGKILL'],
    ['a freeze of the only worker', 'SIGSTOP'],
  ])('does not take %s for silence', async (_, signal) => {
    const job = await setUp();
    const first = job.spawn('idle');
    // Event time crawls, so that idleness would leave the backlog late.
    let at = 0;
    const sendNext = () => job.send(0, [{ user: 'a', at: (at += 100) }]);
    await job.whileSending(async () => {
      await first.works();
      await first.works();
      await first.signalInTransaction(signal);
    }, sendNext);

    await job.send(0, burst(at + 1));
    // That takes a session, which is twice idleAfter.
    await eventually(async () => expect(await job.members()).toBe(0));
    if (signal === 'SIGSTOP') first.signal('SIGCONT');
    else job.spawn('idle');
    await job.committed();
    expect(await job.drops()).toEqual([[]]);
    const total = async () => (await counts(job))[0].reduce((sum, count) => sum + count, 0);
    await eventually(async () => expect(await total()).toBe(job.sent[0].length));
  });
});

import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { boundedOutOfOrderness, countTrigger, folding, globalWindow } from '../src/index.js';
import { clientUnderTest } from './broker/clients.js';
import { watchingCommits } from './testing/watching-commits.js';
import { crowd, machines, unbrokenRun } from './testing/machines.js';
import { orderedMachines } from './testing/ordered-machines.js';
import { catchWarnings, eventually, range, runToEnd, useBroker } from './testing/stage.js';

const setUp = useBroker();

const COMPACT_AT_ONCE = { 'cleanup.policy': 'compact', 'segment.ms': '100', 'min.cleanable.dirty.ratio': '0' };

describe('input', () => {
  it('written in transactions counts once committed, goes idle behind its markers, and may lose them', async () => {
    const job = await setUp();
    const producer = job.kafka.producer({ transactionalId: `${job.name}-source` });
    await producer.connect();
    onTestFinished(() => producer.disconnect());
    async function transact(times, ending) {
      const transaction = await eventually(() => producer.transaction());
      const messages = times.map((at) => ({ value: JSON.stringify({ user: 'a', at }) }));
      await transaction.send({ topic: job.input, messages });
      await transaction[ending]();
    }
    const counts = async () => (await job.panes())[0].map((pane) => pane.value);

    await transact([1, 2], 'commit');
    await transact([3, 4, 5], 'abort');
    await transact([6], 'commit');
    const first = job.start(machines.idle());
    await eventually(async () => expect(await counts()).toEqual([3]));

    await transact([600_000], 'commit');
    await job.committed([10]);
    await transact([600_001], 'abort');
    await eventually(async () => expect(await counts()).toEqual([3, 1]));
    const newestHead = async () => JSON.parse((await job.read(job.state))[0].at(-1).value);
    await eventually(async () => expect(await newestHead()).toMatchObject({ offset: 10, reached: 13 }));
    await first.stop();

    await job.admin.deleteTopicRecords({ topic: job.input, partitions: [{ partition: 0, offset: '13' }] });
    await transact([1_200_000, 1_200_001], 'commit');
    job.start(machines.idle());
    await eventually(async () => expect(await counts()).toEqual([3, 1, 2]));
  });

  it('of aborted transactions that overlap does not count', async () => {
    const job = await setUp();
    const [outer, inner, kept] = [await job.transaction('a'), await job.transaction('b'), await job.transaction('c')];
    const events = (count) => range(count).map((at) => ({ user: 'a', at }));
    await outer.send(events(10));
    await inner.send(events(100));
    await kept.send(events(2));
    await inner.abort();
    await outer.abort();
    await kept.commit();
    await job.send(0, [...events(1), { user: 'a', at: 500 }]);
    job.start(machines.counts());
    await eventually(async () => expect(await job.panes()).toMatchObject([[{ value: 3 }]]));
  });

  it('behind an open transaction is no silence', async () => {
    const job = await setUp();
    const events = (from) => range(20).map((index) => ({ user: 'a', at: from + index }));
    await job.send(0, events(0));
    const transaction = await job.transaction('source');
    await transaction.send(events(20));
    await job.send(0, events(40));
    const worker = job.start(machines.counts({ watermark: boundedOutOfOrderness(0, { idleAfter: 500 }) }));
    await job.committed([20]);
    await setTimeout(2500);
    expect(worker.status().partitions).toMatchObject([{ offset: 20, lag: 40 }]);
    await transaction.commit();
    await eventually(async () => expect(await job.panes()).toMatchObject([[{ value: 60 }]]));
    expect(await job.drops()).toEqual([[]]);
  });

  it('and state are read across the gaps that compaction leaves', async () => {
    const job = await setUp({ inputConfig: COMPACT_AT_ONCE });
    await job.createTopic(job.state, 1, COMPACT_AT_ONCE);
    const events = range(60).map((index) => ({ user: `user-${index}`, at: index * 10 }));
    const records = events.map((event) => ({ key: event.user, value: JSON.stringify(event) }));
    const count = async (topic, key) => (await job.read(topic))[0].filter((each) => String(each.key) === key).length;
    // The records that mark the end of a read are no events.
    const decode = ({ key, value }) => (String(key).startsWith('user') ? JSON.parse(value) : undefined);
    const runThrough = async () => {
      const [{ high }] = await job.admin.fetchTopicOffsets(job.input);
      await runToEnd(job, machines.counts(), { decode }, [Number(high)]);
    };

    for (const start of [0, 15]) {
      await job.write(records.slice(start, start + 15));
      await runThrough();
    }
    await job.write(records.slice(30).flatMap((record) => [{ ...record, value: 'replaced' }, record]));
    await eventually(async () => expect(await count(job.input, 'user-30')).toBe(1));
    await eventually(async () => expect(await count(job.state, 'head')).toBe(1));
    await runThrough();
    expect(await job.panes()).toEqual([unbrokenRun(machines.counts(), events).panes]);
  });

  it('with no value is reported, and stops nothing', async () => {
    const job = await setUp();
    await job.write([{ key: 'gone', value: null }]);
    await job.send(0, [
      { user: 'a', at: 1 },
      { user: 'a', at: 500 },
    ]);
    await runToEnd(job, machines.counts(), {}, [3]);
    expect(await job.panes()).toMatchObject([[{ key: 'a', value: 1 }]]);
    expect(await job.drops()).toMatchObject([[{ reason: 'invalid', record: { offset: 0, value: null } }]]);
  });

  it("of the JSON null is dropped under onInvalid: 'drop'", async () => {
    const job = await setUp();
    await job.write([{ value: 'null' }]);
    await runToEnd(job, machines.counts({ onInvalid: 'drop' }), {}, [1]);
    expect(await job.drops()).toMatchObject([[{ reason: 'invalid', error: 'Its value is the JSON null' }]]);
  });

  it('starts from the oldest record that is left, under a new name', async () => {
    const job = await setUp();
    await job.sendMore(200);
    await job.admin.deleteTopicRecords({ topic: job.input, partitions: [{ partition: 0, offset: '50' }] });
    await runToEnd(job, machines.counts());
    expect(await job.panes()).toEqual([unbrokenRun(machines.counts(), job.sent[0].slice(50)).panes]);
  });
});

describe('output', () => {
  it('goes by key to a topic with other partitions, and a key that is no string is its text', async () => {
    const job = await setUp({ outputPartitions: 3 });
    await job.send(
      0,
      range(300).map((at) => ({ user: at % 12, at })),
    );
    await runToEnd(job, machines.counts());
    const partitions = await job.read(job.output);
    const keys = partitions.map((records) => [...new Set(records.map(({ key }) => String(key)))]);
    expect(keys.every((each) => each.length)).toBe(true);
    expect(
      keys
        .flat()
        .map(Number)
        .sort((a, b) => a - b),
    ).toEqual(range(12));
    expect(partitions.flat()).toHaveLength(24);
    expect(partitions.flat().every(({ key, value }) => JSON.parse(value).key === Number(String(key)))).toBe(true);
  });

  it('keeps infinite bounds and bigints, and has no key if the pane has none', async () => {
    const job = await setUp();
    const aggregate = folding(0n, (sum, event) => sum + BigInt(event.big));
    const machine = machines.counts({ window: globalWindow(), key: undefined, trigger: countTrigger(2), aggregate });
    await job.send(0, [
      { at: 1, big: '9007199254740992' },
      { at: 2, big: '1' },
    ]);
    await runToEnd(job, machine);
    const [[{ key, value }]] = await job.read(job.output);
    expect(key).toBeNull();
    expect(JSON.parse(value)).toMatchObject({
      window: { start: '-Infinity', end: 'Infinity' },
      value: '9007199254740993',
    });
  });

  it('is what encode makes of it', async () => {
    const job = await setUp();
    await job.write(['5', '7', '500'].map((timestamp) => ({ key: 'a', value: null, timestamp })));
    await runToEnd(
      job,
      machines.counts(),
      {
        decode: ({ key, timestamp }) => ({ user: String(key), at: Number(timestamp) }),
        encode: async ({ value, window }) => ({
          value: Buffer.of(value),
          timestamp: String(window.end),
          headers: { unit: 'clicks' },
        }),
      },
      [3],
    );
    expect(await job.read(job.output)).toMatchObject([
      [{ key: Buffer.from('a'), value: Buffer.of(2), timestamp: '100', headers: { unit: Buffer.from('clicks') } }],
    ]);
  });

  it('of more panes than a batch or a commit holds is whole and in order', async () => {
    const job = await setUp();
    for (const part of range(5))
      await job.send(
        0,
        range(10_000).map((index) => ({ user: index, at: part * 100 })),
      );
    await runToEnd(job, machines.counts());
    const [panes] = await job.panes();
    expect(panes.map(({ key, window }) => window.start * 100 + key)).toEqual(range(40_000));
  });

  it('has one warning for drops that have no topic', async () => {
    const job = await setUp({ partitions: 2 });
    const warnings = catchWarnings();
    for (const partition of [0, 1])
      await job.send(
        partition,
        [500, 1, 2].map((at) => ({ user: 'a', at })),
      );
    await runToEnd(job, machines.counts(), { dropped: undefined });
    expect(warnings(/dropped/)).toEqual([expect.stringContaining("dropped input as 'late'")]);
  });
});

describe('a machine under the rule of order', () => {
  it.each(orderedMachines())('goes on exactly after a stop, if it is $name', async ({ machine, elementOf }) => {
    const job = await setUp({ partitions: 2 });
    const warnings = catchWarnings();
    const decode = ({ value }) => elementOf(JSON.parse(value));
    for (const count of [150, 100]) await job.sendMore(count).then(() => runToEnd(job, machine, { decode }));
    await job.expectUnbrokenRun(machine, elementOf);
    expect(warnings(/Key the records/)).toEqual([]);
  });

  it('gives encode its results, and a result that cannot be written is a drop', async () => {
    const job = await setUp();
    await job.sendMore(100);
    const [first, ...rest] = unbrokenRun(machines.patterns(), job.sent[0]).panes;
    let calls = 0;
    const encode = ({ outcome, time }) => ({ value: calls++ ? outcome : undefined, timestamp: String(time) });
    await runToEnd(job, machines.patterns(), { encode, onError: () => 'drop' });
    const [records] = await job.read(job.output);
    expect(records.map(({ key, value, timestamp }) => `${key} ${value} at ${timestamp}`)).toEqual(
      rest.map(({ key, outcome, time }) => `${key} ${outcome} at ${time}`),
    );
    expect((await job.drops())[0]).toContainEqual(
      expect.objectContaining({ reason: 'unwritten', key: first.key, time: first.time }),
    );
  });
});

it('the state that is written follows the input, and not the open windows', async () => {
  const job = await setUp();
  const stateRecords = async () => (await job.read(job.state))[0];
  const bytesOf = (records) => records.reduce((sum, { value }) => sum + (value?.length ?? 0), 0);
  for (const start of [0, 10_000]) await job.send(0, crowd(start, 10_000));
  await runToEnd(job, machines.hours());
  const before = await stateRecords();
  const snapshot = before.findLast(({ key }) => String(key) === 'chunk-0');

  job.start(machines.hours());
  for (let commits = 0; commits < 4; commits++) await job.sendMore(10).then(() => job.committed());
  expect(bytesOf((await stateRecords()).slice(before.length))).toBeLessThan(bytesOf([snapshot]) / 10);
  await job.expectUnbrokenRun(machines.hours());
});

describe('an abort', () => {
  it('commits what was read, fires no window, reports nothing as unfired, and leaves the group', async () => {
    const job = await setUp();
    const machine = machines.counts({ watermark: boundedOutOfOrderness('1h') });
    await job.sendMore(100);
    const stopping = new AbortController();
    const decode = ({ offset, value }) => {
      if (offset === '99') stopping.abort();
      return JSON.parse(value);
    };
    await job.start(machine, { decode, signal: stopping.signal }).ended;
    await job.committed([100]);
    expect([await job.panes(), await job.drops(), await job.members()]).toEqual([[[]], [[]], 0]);

    await job.send(0, [{ user: 'last', at: 7_200_000 }]);
    await runToEnd(job, machine);
    await job.expectUnbrokenRun(machine);
  });

  it('at each step of the start leaves nothing connected, and nothing lost', async () => {
    const job = await setUp();
    await job.sendMore(100);
    // The admin, the consumer, the producer and the reader of state connect in turn; then the claim is committed.
    for (const step of range(5)) {
      const stopping = new AbortController();
      const real = watchingCommits(clientUnderTest(job.broker.address), () => count());
      const open = new Set();
      let steps = 0;
      const count = () => void (steps++ === step && stopping.abort());
      const tracked = (client) => {
        const [connect, disconnect] = [client.connect.bind(client), client.disconnect.bind(client)];
        client.connect = () => (open.add(client), count(), connect());
        client.disconnect = () => disconnect().then(() => open.delete(client));
        return client;
      };
      const kafka = Object.fromEntries(
        Object.entries(real).map(([name, make]) => [name, (config) => tracked(make(config))]),
      );
      await job.start(machines.counts(), { kafka, signal: stopping.signal }).ended;
      await eventually(() => expect(open.size).toBe(0));
    }
    await runToEnd(job, machines.counts());
    await job.expectUnbrokenRun(machines.counts());
  });
});

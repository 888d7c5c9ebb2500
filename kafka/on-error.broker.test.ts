import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { boundedOutOfOrderness } from '../src/index.js';
import { machines, unbrokenRun } from './testing/machines.js';
import { catchWarnings, eventually, range, runToEnd, useBroker } from './testing/stage.js';

// One record or result that fails is named, and need not stop the job.

const setUp = useBroker();
const drop = () => 'drop';
const text = (length) => randomBytes(length / 2).toString('hex');

it('a key that throws on one record stops the worker just before it, until onError drops it', async () => {
  const job = await setUp();
  const machine = machines.counts({ key: (event) => event.user.toString() });
  await job.sendMore(100);
  await job.write([{ value: '{"at":1}' }]);
  await job.sendMore(100);
  await expect(job.start(machine).ended).rejects.toThrow(
    /the machine failed on the record at offset 100 in partition 0 of "job\d+-in": .*onError answer 'drop'/,
  );
  await job.committed([100]);

  const contexts = [];
  await runToEnd(job, machine, { onError: (_, context) => contexts.push(context) && 'drop' }, [201]);
  expect(contexts).toEqual([{ stage: 'machine', partition: 0, offset: 100, attempt: 1 }]);
  expect(await job.panes()).toEqual([unbrokenRun(machine, job.sent[0]).panes]);
  expect((await job.drops())[0].filter(({ reason }) => reason === 'invalid')).toMatchObject([
    { error: expect.stringContaining('toString'), record: { offset: 100, value: btoa('{"at":1}') } },
  ]);
});

describe('what is too large for the broker', () => {
  it('is named if it is a pane, and can be dropped while smaller ones are written', async () => {
    const job = await setUp({ outputConfig: { 'max.message.bytes': '100000' } });
    const warnings = catchWarnings();
    await job.send(0, [
      ...range(10).map((index) => ({ user: `small-${index}`, at: 1, text: text(30_000) })),
      ...range(3).map(() => ({ user: 'large', at: 2, text: text(50_000) })),
      { user: 'last', at: 3_600_001 },
    ]);
    await expect(job.start(machines.buffers()).ended).rejects.toThrow(
      /a pane of key "large" in partition 0, from 0 to 3600000, is too large: It has 15\d{4} bytes/,
    );

    await runToEnd(job, machines.buffers(), { onError: drop });
    expect((await job.panes())[0].map(({ key }) => key)).toEqual(range(10).map((index) => `small-${index}`));
    expect(await job.drops()).toMatchObject([
      [{ reason: 'unwritten', key: 'large', window: { start: 0, end: 3_600_000 }, count: 3 }],
    ]);
    expect(warnings(/does not take \d+ bytes at once/)).not.toEqual([]);
  });

  it('is reported by its offset if it is a late element', async () => {
    const job = await setUp({ inputConfig: { 'max.message.bytes': '2000000' } });
    catchWarnings();
    await job.send(0, [{ user: 'a', at: 500 }]);
    await job.send(0, [{ user: 'b', at: 1, text: text(1_100_000) }]);
    await job.send(0, [{ user: 'c', at: 2 }]);
    await runToEnd(job);
    const [[large, small]] = await job.drops();
    expect(large).toMatchObject({ reason: 'late', key: 'b', record: { topic: job.input, partition: 0, offset: 1 } });
    expect(small).toMatchObject({ reason: 'late', element: { user: 'c', at: 2 } });
  });
});

it("decode and encode are tried again when onError asks, also under onInvalid: 'drop'", async () => {
  const job = await setUp();
  const warnings = catchWarnings();
  const machine = machines.counts({ onInvalid: 'drop' });
  const failures = { decode: 2, encode: 1 };
  const outage = new Error('The registry is down');
  const contexts = [];
  await job.sendMore(100);
  await job.write([{ value: 'junk' }]);
  const options = {
    async decode({ offset, value }) {
      if (offset === '50' && failures.decode-- > 0) throw outage;
      return JSON.parse(value);
    },
    encode: (pane) => (failures.encode-- > 0 ? Promise.reject(outage) : { value: JSON.stringify(pane) }),
    onError: (error, context) => (error === outage ? contexts.push(context) && 'retry' : undefined),
  };
  await runToEnd(job, machine, options, [101]);
  expect(await job.panes()).toEqual([unbrokenRun(machine, job.sent[0]).panes]);
  expect((await job.drops())[0].filter(({ record }) => record)).toMatchObject([{ record: { offset: 100 } }]);
  expect(contexts.filter(({ stage }) => stage === 'decode').map(({ attempt }) => attempt)).toEqual([1, 2]);
  expect(warnings(/cannot decode the record at offset 50 .* will try again: The registry is down/)).toHaveLength(1);
});

it('a decode that never answers is reported, and the worker still stops', async () => {
  const job = await setUp();
  const warnings = catchWarnings();
  await job.send(
    0,
    [500, 1, 510, 520, 530].map((at) => ({ user: 'a', at })),
  );
  const decode = ({ offset, value }) => (offset === '3' ? new Promise(() => undefined) : JSON.parse(value));
  const startedAt = Date.now();
  const worker = job.start(machines.counts(), { decode });
  await eventually(() =>
    expect(worker.status()).toEqual({
      partitions: [{ partition: 0, offset: 3, lag: 2, watermark: 509, drops: 1, committedAt: expect.any(Number) }],
      problems: [expect.stringContaining('decode has given no element for the record at offset 3 in partition 0')],
    }),
  );
  expect(worker.status().partitions[0].committedAt).toBeGreaterThan(startedAt);
  expect(warnings(/decode has given no element/)).toHaveLength(1);
  await worker.stop();
  expect(await job.members()).toBe(0);
});

it("a record from next year is reported, and the manual's way out keeps the output", async () => {
  const job = await setUp({ partitions: 2 });
  const warnings = catchWarnings();
  const guarded = machines.counts({ watermark: boundedOutOfOrderness(0, { maxAhead: '1h' }) });
  const send = (partition, times) =>
    job.send(
      partition,
      times.map((at) => ({ user: `user-${partition}`, at })),
    );
  await send(0, [0, 100, 110, Date.now() + 365 * 86_400_000, 120, 200]);
  await send(1, [0, 100, 200]);
  await runToEnd(job);
  const stuck = job.start(guarded);
  await send(0, [300]);
  await eventually(() =>
    expect(stuck.status().problems).toEqual([expect.stringContaining('A record from the future')]),
  );
  expect(warnings(/the watermark of partition 0 .* is over a day ahead/)).not.toEqual([]);
  await stuck.stop();

  await send(1, [300]);
  const noted = [100, 200];
  job.start(guarded, {
    name: `${job.name}-2`,
    encode: (pane, { partition }) => (pane.window.end <= noted[partition] ? null : { value: JSON.stringify(pane) }),
  });
  const counts = async () =>
    (await job.panes()).map((panes) => panes.map(({ window, value }) => `${window.start}: ${value}`));
  await eventually(async () =>
    expect(await counts()).toEqual([
      ['0: 1', '100: 2', '100: 3', '200: 1'],
      ['0: 1', '100: 1', '200: 1'],
    ]),
  );
});

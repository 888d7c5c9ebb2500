import { readFileSync } from 'node:fs';
import { ConfigResourceTypes } from 'kafkajs';
import { describe, expect, it } from 'vitest';
import { countOf, sliding } from '../src/index.js';
import { freePorts } from './broker/broker.js';
import { clientUnderTest } from './broker/clients.js';
import { watchingCommits } from './testing/watching-commits.js';
import { machines, unbrokenRun } from './testing/machines.js';
import { catchWarnings, eventually, runToEnd, useBroker } from './testing/stage.js';

// Each failure must name its cause, and a worker that is put right must go on as if nothing had happened.

const setUp = useBroker();

/** A job that has committed some input, and has more waiting. */
async function halfDone(topics) {
  const job = await setUp(topics);
  await job.sendMore(100);
  await runToEnd(job);
  await job.sendMore(100);
  return job;
}

async function expectNothingLost(job, options, offsets) {
  await runToEnd(job, machines.counts(), options, offsets);
  await job.expectUnbrokenRun(machines.counts());
}

describe('a record that cannot be decoded', () => {
  async function withBadRecord() {
    const job = await setUp();
    await job.sendMore(100);
    await job.write([{ key: 'k', value: '{"cut' }]);
    await job.sendMore(100);
    return job;
  }

  it('stops the worker just before it, until decode passes over it', async () => {
    const job = await withBadRecord();
    await expect(job.start(machines.counts()).ended).rejects.toThrow(
      /cannot decode the record at offset 100 in partition 0 of "job\d+-in": .*JSON.* onInvalid: 'drop'/,
    );
    await job.committed([100]);
    const decode = async ({ offset, value }) => (offset === '100' ? undefined : JSON.parse(value));
    await expectNothingLost(job, { decode }, [201]);
  });

  it.each([
    ['throws', undefined],
    ['rejects', async ({ value }) => JSON.parse(value)],
  ])("is kept in the dropped topic under onInvalid: 'drop', when decode %s", async (_, decode) => {
    const job = await withBadRecord();
    await runToEnd(job, machines.counts({ onInvalid: 'drop' }), { decode }, [201]);
    expect(await job.panes()).toEqual([unbrokenRun(machines.counts(), job.sent[0]).panes]);
    expect((await job.drops())[0].filter(({ reason }) => reason === 'invalid')).toEqual([
      {
        reason: 'invalid',
        error: expect.stringContaining('JSON'),
        record: { topic: job.input, partition: 0, offset: 100, key: btoa('k'), value: btoa('{"cut') },
      },
    ]);
  });
});

describe('a callback that throws', () => {
  const failing = () => {
    throw new Error('out of order');
  };

  it('in the middle of a step commits nothing of that step', async () => {
    const job = await halfDone();
    let calls = 0;
    const aggregate = { ...countOf(), result: (count) => (++calls === 3 ? failing() : count) };
    await expect(job.start(machines.counts({ aggregate })).ended).rejects.toThrow(
      /the machine failed on the record at offset 1\d\d in partition 0 of "job\d+-in": out of order/,
    );
    expect(await job.committedOffsets()).toEqual([100]);
    await expectNothingLost(job);
  });

  it.each([
    [failing, /cannot encode a pane of key "user-0-\d" in partition 0: out of order/],
    [(pane) => pane.value, /encode gave \d+; return \{ value/],
    [() => ({ value: 'x'.repeat(2_000_000) }), /Kafka refused while writing to "job\d+-out": .*(larger|too large)/],
  ])('in encode, or a record that Kafka will never take, commits nothing (%#)', async (encode, message) => {
    const job = await halfDone();
    await expect(job.start(machines.counts(), { encode }).ended).rejects.toThrow(message);
    await expectNothingLost(job);
  });
});

describe('a missing topic', () => {
  it.each(['input', 'output', 'dropped'])('is named if it is the %s, and is not made', async (option) => {
    const job = await setUp();
    await expect(job.start(machines.counts(), { [option]: 'absent' }).ended).rejects.toThrow(
      `the ${option} topic "absent" does not exist`,
    );
    expect((await job.admin.listTopics()).filter((topic) => ['absent', job.state].includes(topic))).toEqual([]);
  });

  it('is named if it is deleted under a worker', async () => {
    const job = await halfDone();
    const worker = job.start(machines.counts());
    await job.committed();
    await job.admin.deleteTopics({ topics: [job.input] });
    await expect(worker.ended).rejects.toThrow(`the input topic "${job.input}" does not exist`);
  });
});

it('a changed partition count stops a running worker and refuses a new one, and a new name starts over', async () => {
  const job = await halfDone({ partitions: 2 });
  const worker = job.start(machines.counts());
  await job.committed();
  await job.admin.createPartitions({ topicPartitions: [{ topic: job.input, count: 3 }] });
  const message = `the partition count of "${job.input}" is 3, but the state in "${job.state}" is for 2`;
  await expect(worker.ended).rejects.toThrow(message);
  await expect(job.start(machines.counts()).ended).rejects.toThrow(message);
  await job.expectUnbrokenRun(machines.counts());

  const output = `${job.output}-2`;
  await job.createTopic(output, 3);
  job.start(machines.counts(), { name: `${job.name}-2`, output });
  const expected = [...(await job.panes()), []];
  await eventually(async () => expect(await job.readJson(output)).toEqual(expected));
});

describe('stored state', () => {
  it('of another machine is refused, and left as it is', async () => {
    const job = await halfDone();
    const { ended } = job.start(machines.counts({ window: sliding(100, 50) }));
    await expect(ended).rejects.toThrow(
      /the state in partition 0 of "job\d+-state" does not open: .*tumbling.*sliding/,
    );
    await expect(ended).rejects.toMatchObject({ cause: { name: 'SnapshotError', reason: 'mismatch' } });
    await expectNothingLost(job);
  });

  it('of another input is refused', async () => {
    const job = await halfDone();
    await expect(job.start(machines.counts(), { input: job.dropped, dropped: undefined }).ended).rejects.toThrow(
      `it was made from the input "${job.input}", not "${job.dropped}"`,
    );
  });

  it('that has been deleted is not taken for a new job', async () => {
    const job = await setUp();
    await job.sendMore(100);
    await runToEnd(job);
    const configEntries = [{ name: 'cleanup.policy', value: 'delete' }];
    await job.admin.alterConfigs({ resources: [{ type: ConfigResourceTypes.TOPIC, name: job.state, configEntries }] });
    await eventually(() =>
      job.admin.deleteTopicRecords({ topic: job.state, partitions: [{ partition: 0, offset: '-1' }] }),
    );
    await expect(job.start(machines.counts()).ended).rejects.toThrow('its oldest records were deleted');
  });

  it('whose topic has been deleted is missed, also when the topic is made again', async () => {
    const job = await halfDone();
    await job.deleteTopic(job.state);
    await expect(job.start(machines.counts()).ended).rejects.toThrow(
      `has read its input before, but "${job.state}" does not exist`,
    );
    await job.createTopic(job.state, 1, { 'cleanup.policy': 'compact' });
    await expect(job.start(machines.counts()).ended).rejects.toThrow(`partition 0 of "${job.state}" is empty`);
    expect(await job.panes()).toEqual([unbrokenRun(machines.counts(), job.sent[0].slice(0, 100)).panes]);
  });

  it('is not put into a topic that is not compacted', async () => {
    const job = await setUp();
    await job.createTopic(job.state, 1);
    await expect(job.start(machines.counts()).ended).rejects.toThrow('Set its cleanup.policy to compact');
  });

  it('gets a topic though the service forbids some settings', async () => {
    const job = await setUp();
    const real = clientUnderTest(job.broker.address);
    const forbidden = (entry) => (entry.name === 'segment.bytes' ? { ...entry, value: 'forbidden' } : entry);
    function admin() {
      const client = real.admin();
      const create = client.createTopics.bind(client);
      client.createTopics = ({ topics: [topic] }) =>
        create({ topics: [{ ...topic, configEntries: topic.configEntries.map(forbidden) }] });
      return client;
    }
    await job.sendMore(100);
    await expectNothingLost(job, {
      kafka: { admin, producer: (config) => real.producer(config), consumer: (config) => real.consumer(config) },
    });
    const query = {
      resources: [{ type: ConfigResourceTypes.TOPIC, name: job.state, configNames: ['cleanup.policy'] }],
    };
    expect((await job.admin.describeConfigs(query)).resources[0].configEntries).toMatchObject([
      { configValue: 'compact' },
    ]);
  });

  it('of format version 1 is taken over', async () => {
    const job = await setUp();
    const fixture = JSON.parse(readFileSync(new URL('state/fixtures/version-1.json', import.meta.url), 'utf8'));
    const input = 'clicks';
    await job.createTopic(input, 1);
    await job.createTopic(job.state, 1, { 'cleanup.policy': 'compact' });
    await job.write(
      fixture.records.map(({ key, value }) => ({ key, value: value && Buffer.from(value, 'base64') })),
      job.state,
    );
    await job.write(
      [...fixture.eventsBefore, ...fixture.eventsAfter].map((event) => ({ value: JSON.stringify(event) })),
      input,
    );
    job.start(machines.counts(), { input });
    await eventually(async () => expect(await job.panes()).toMatchObject([fixture.panesAfter]));
  });
});

describe('input that the state needs', () => {
  const expire = (job, offset) =>
    job.admin.deleteTopicRecords({ topic: job.input, partitions: [{ partition: 0, offset }] });

  it('is missed if it expired between two workers', async () => {
    const job = await halfDone();
    await expire(job, '150');
    await expect(job.start(machines.counts()).ended).rejects.toThrow(
      `offsets 100 to 149 in partition 0 of "${job.input}" expired before they were read`,
    );
  });

  it('is missed if it expired ahead of a running worker', async () => {
    const job = await setUp();
    await job.sendMore(100);
    const worker = job.spawn('counts');
    await job.committed();
    worker.signal('SIGSTOP');
    // By then no fetch of its is still waiting for an answer.
    await eventually(async () => expect(await job.members()).toBe(0));
    await job.sendMore(300);
    await expire(job, '350');
    worker.signal('SIGCONT');
    await eventually(() => expect(worker.warnings).toMatch(/offsets 100 to 349 in partition 0 of ".*" expired/));
  });

  it('is missed if the topic was made anew', async () => {
    const job = await halfDone();
    await job.deleteTopic(job.input);
    await job.createTopic(job.input, 1);
    await expect(job.start(machines.counts()).ended).rejects.toThrow('ends at offset 0, but was read up to 100');

    await job.sendMore(300);
    const message = 'has another record at offset 99 than the one that was read there, so the topic was made anew';
    await expect(job.start(machines.counts()).ended).rejects.toThrow(message);
    expect(await job.committedOffsets()).toEqual([0]);
  });

  it('is missed if the topic was made anew, and has a marker where the last record was', async () => {
    const job = await halfDone();
    await job.deleteTopic(job.input);
    await job.createTopic(job.input, 1);
    const transaction = await job.transaction('source');
    await transaction.send(job.nextEvents(0, 99));
    await transaction.commit();
    await eventually(async () => expect(await job.admin.fetchTopicOffsets(job.input)).toMatchObject([{ high: '100' }]));
    await job.sendMore(10);
    await expect(job.start(machines.counts()).ended).rejects.toThrow('lacks the record that was read at offset 99');
  });

  it('is known again though the group was deleted', async () => {
    const job = await halfDone();
    await job.admin.deleteGroups([job.name]);
    await expectNothingLost(job);
  });

  it("is read whatever the group's offset says", async () => {
    const job = await halfDone();
    await job.admin.setOffsets({ groupId: job.name, topic: job.input, partitions: [{ partition: 0, offset: '150' }] });
    await expectNothingLost(job);
  });
});

it('one name on two inputs stops one of the workers, and the other reads all of its own', async () => {
  const job = await setUp({ partitions: 2 });
  const other = `${job.input}-2`;
  await job.createTopic(other, 2);
  await job.sendMore(100);
  const first = job.start(machines.counts());
  await job.committed();
  await expect(job.start(machines.counts(), { input: other }).ended).rejects.toThrow('Give each job a name of its own');
  await job.sendMore(100);
  await Promise.race([job.committed(), first.ended]);
  await job.expectUnbrokenRun(machines.counts());
});

it('a commit that fails for a passing reason is worked out again', async () => {
  const job = await halfDone();
  const warnings = catchWarnings();
  let failures = 2;
  const kafka = watchingCommits(clientUnderTest(job.broker.address), (topics) => {
    if (topics.has(job.output) && failures-- > 0) throw new Error('cable pulled');
  });
  await expectNothingLost(job, { kafka });
  expect(warnings(/its last commit: cable pulled/)).toHaveLength(2);
});

it('an option that the broker refuses is named', async () => {
  const job = await setUp();
  const consumer = { sessionTimeout: 500 };
  await expect(job.start(machines.counts(), { consumer }).ended).rejects.toThrow(/session timeout/i);
});

describe('with no broker at the address', () => {
  const nowhere = async () => clientUnderTest(`127.0.0.1:${await freePorts(1)}`);

  it('the start fails', async () => {
    const job = await setUp();
    await expect(job.start(machines.counts(), { kafka: await nowhere() }).ended).rejects.toThrow('cannot start');
  });

  it('an abort resolves', async () => {
    const job = await setUp();
    await expect(job.start(machines.counts(), { kafka: await nowhere() }).stop()).resolves.toBeUndefined();
  });
});

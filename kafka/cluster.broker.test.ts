import { connect } from 'node:net';
import { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } from 'kafkajs';
import { describe, expect, it } from 'vitest';
import { freePorts } from './broker/broker.js';
import { clientUnderTest, confluentFolder, kafkaJsClient } from './broker/clients.js';
import { machines } from './testing/machines.js';
import { catchWarnings, eventually, runToEnd, useBroker } from './testing/stage.js';

// The test itself may do anything. A worker that logs in may do only what it is granted.

const [port] = await freePorts(1);
const address = `127.0.0.1:${port}`;
const PASSWORD = 'for-tests';
/** A new one for each client, since kafkajs keeps its first login in the object. */
const login = (password = PASSWORD) => ({ sasl: { mechanism: 'plain', username: 'worker', password } });
const setUp = useBroker({
  listeners: `SASL_PLAINTEXT://${address}`,
  'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_PLAINTEXT:SASL_PLAINTEXT',
  'sasl.enabled.mechanisms': 'PLAIN',
  'listener.name.sasl_plaintext.plain.sasl.jaas.config': `org.apache.kafka.common.security.plain.PlainLoginModule required user_worker="${PASSWORD}";`,
  'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
  'super.users': 'User:ANONYMOUS',
});

/** A job with input, and with the rights that the manual lists, less one. */
async function granted(lacking, instead = AclOperationTypes.DESCRIBE) {
  const job = await setUp();
  const { TOPIC, GROUP, TRANSACTIONAL_ID } = AclResourceTypes;
  const { READ, WRITE, CREATE } = AclOperationTypes;
  const rights = {
    'reading the input': [TOPIC, job.input, READ],
    'writing the output': [TOPIC, job.output, WRITE],
    'writing drops': [TOPIC, job.dropped, WRITE],
    'making the state topic': [TOPIC, job.state, CREATE],
    'reading state': [TOPIC, job.state, READ],
    'writing state': [TOPIC, job.state, WRITE],
    'the group': [GROUP, job.name, READ],
    "the reader's group": [GROUP, `${job.name}-restore-`, READ],
    'transactional ids': [TRANSACTIONAL_ID, `${job.name}-`, WRITE],
  };
  const acl = Object.entries(rights).map(([right, [resourceType, resourceName, operation]]) => ({
    ...{ resourceType, resourceName, principal: 'User:worker', host: '*', permissionType: AclPermissionTypes.ALLOW },
    resourcePatternType: resourceName.endsWith('-') ? ResourcePatternTypes.PREFIXED : ResourcePatternTypes.LITERAL,
    // A worker that can see a thing, and may not use it, gets furthest.
    operation: right === lacking ? instead : operation,
  }));
  await job.admin.createAcls({ acl });
  await eventually(async () => expect((await job.admin.describeAcls(acl.at(-1))).resources).toHaveLength(1));
  await job.sendMore(100);
  return job;
}

describe('a worker that logs in', () => {
  it('needs only the rights that the manual lists', async () => {
    const job = await granted();
    await runToEnd(job, machines.counts(), { kafka: clientUnderTest(address, login()) });
    await job.expectUnbrokenRun(machines.counts());
  });

  it.each([
    ['reading the input', /reading "job\d+-in"/],
    ['writing the output', /writing to "job\d+-out"/],
    ['making the state topic', /making the topic "job\d+-state"/],
    ['reading state', /reading "job\d+-state"/],
    ['writing state', /writing to "job\d+-state"/],
    ['the group', /the group "job\d+"/],
    ["the reader's group", /starts with "job\d+-restore-"/],
    ['transactional ids', /the transactional id "job\d+-0"/],
  ])(
    'is stopped by a missing right for %s, which it names',
    async (right, doing) => {
      const job = await granted(right);
      const { ended } = job.start(machines.counts(), { kafka: clientUnderTest(address, login()) });
      await expect(ended).rejects.toThrow(doing);
      await expect(ended).rejects.toThrow(/authoriz/i);
    },
    60_000,
  );

  it('is stopped, or on kafkajs reports it, if it may not even see the group', async () => {
    const job = await granted('the group', AclOperationTypes.CREATE);
    catchWarnings();
    const worker = job.start(machines.counts(), { kafka: clientUnderTest(address, login()) });
    if (confluentFolder) await expect(worker.ended).rejects.toThrow(/the group "job\d+".*authoriz/i);
    else await eventually(() => expect(worker.status().problems.join()).toContain('not authorized to see it'));
  });

  it('is stopped by a wrong password', async () => {
    const job = await granted();
    const kafka = clientUnderTest(address, login('mistyped'));
    await expect(job.start(machines.counts(), { kafka }).ended).rejects.toThrow(/authentication failed|cannot start/);
  });

  it('on kafkajs tries again if a socket closes during the login', async () => {
    const job = await granted();
    const warnings = catchWarnings();
    const toCut = new Set([1, 4, 7]);
    let logins = 0;
    function socketFactory({ host, port, onConnect }) {
      const socket = connect({ host, port }, onConnect);
      const write = socket.write.bind(socket);
      socket.write = (data, ...rest) =>
        data.includes(PASSWORD) && toCut.delete(++logins) ? socket.end() : write(data, ...rest);
      return socket;
    }
    await runToEnd(job, machines.counts(), { kafka: kafkaJsClient(address, { ...login(), socketFactory }) });
    await job.expectUnbrokenRun(machines.counts());
    expect([...toCut]).toEqual([]);
    expect(warnings(/SASL PLAIN authentication failed/)).not.toEqual([]);
  });
});

it("the state topic has the input's replication", async () => {
  const job = await setUp();
  const input = `${job.input}-replicated`;
  await job.broker.addBroker();
  await eventually(() => job.createTopic(input, 1, {}, 2));
  const worker = job.start(machines.counts(), { input });
  await eventually(() => expect(worker.status()?.partitions).toHaveLength(1));
  const { topics } = await job.admin.fetchTopicMetadata({ topics: [job.state] });
  expect(topics[0].partitions[0].replicas.toSorted()).toEqual([1, 2]);
});

import { expect, it, vi } from 'vitest';
import { runOnKafka } from './index.js';
import { toJson } from './records/json.js';
import { machines } from './testing/machines.js';

const kafka = { admin: vi.fn(), consumer: vi.fn(), producer: () => ({}) };
const valid = { kafka, name: 'job', input: 'in', output: 'out', machine: machines.counts() };

it.each([
  [{ kafka: { brokers: [] } }, 'kafka is {"brokers":[]}; pass one such as new Kafka'],
  [{ name: undefined }, 'name is undefined; use 1 to 243 letters'],
  [{ name: 'clicks per page' }, 'name is "clicks per page"'],
  [{ input: ['a', 'b'] }, 'input is ["a","b"]'],
  [{ output: 'in' }, 'output is "in"; use another topic: that is the input topic'],
  [{ output: 'job-state' }, 'that is the state topic'],
  [{ dropped: 'out' }, 'that is the output topic'],
  [{ machine: {} }, 'machine is {}'],
  [{ decode: 'json' }, 'decode is "json"; pass a function'],
  [{ onStatus: true }, 'onStatus is true; pass a function'],
  [{ onError: 'drop' }, 'onError is "drop"; pass a function'],
  [{ placeBy: 'hash' }, 'placeBy is "hash"'],
  [{ consumer: 6000 }, 'consumer is 6000; pass options'],
  [{ consumer: { subscribe() {} } }, 'the worker makes its own'],
  [{ consumer: { groupId: 'other' } }, 'consumer.groupId is "other"; remove it'],
  [{ consumer: { kafkaJS: { autoCommit: true } } }, 'consumer.autoCommit is true'],
  [{ signal: new AbortController() }, 'pass one such as new AbortController().signal'],
  [{ topic: 'in' }, 'topic is "in"; move or remove it'],
])('refuses %j before it connects', async (wrong, message) => {
  await expect(runOnKafka({ ...valid, ...wrong })).rejects.toThrow(message);
  expect(kafka.admin).not.toHaveBeenCalled();
});

it('does not connect if the signal has already aborted', async () => {
  await runOnKafka({ ...valid, signal: AbortSignal.abort() });
  expect(kafka.admin).not.toHaveBeenCalled();
});

it('writes as JSON what JSON.stringify would lose', () => {
  const value = [-Infinity, NaN, 2n ** 64n, new Map([[1, new Set([2n])]]), new Date(0), 1.5, null];
  expect(JSON.parse(toJson(value))).toEqual([
    '-Infinity',
    'NaN',
    '18446744073709551616',
    [[1, ['2']]],
    '1970-01-01T00:00:00.000Z',
    1.5,
    null,
  ]);
});

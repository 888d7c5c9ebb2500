import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { samples } from '../docs/harness/blocks.js';
import { confluentFolder } from './broker/clients.js';

// It needs no broker, but runs with those tests so that it sees the client that they run on.

const client = confluentFolder
  ? `import { KafkaJS } from ${JSON.stringify(`${confluentFolder}/index.js`)};
     const kafka = new KafkaJS.Kafka({ kafkaJS: { brokers: [] } });`
  : `import { Kafka } from 'kafkajs';
     const kafka = new Kafka({ brokers: [] });`;

const source = `${client}
import { countOf, createMatchMachine, createWindowMachine, manualWatermarks, tumbling } from '../src/index.js';
import { createAlertMachine, createAsOfMachine, createJoinMachine, createProcessMachine } from '../src/index.js';
import { runOnKafka, type RunOnKafkaOptions } from './index.js';

const machine = createWindowMachine({
  timeDomain: 'event',
  window: tumbling('1m'),
  timestamp: (click: { page: string; at: number }) => click.at,
  key: (click) => click.page,
  aggregate: countOf(),
});
const options = { kafka, machine, name: 'job', input: 'in', output: 'out' };

void runOnKafka({
  ...options,
  decode: async ({ key, timestamp }) => (key ? { page: key.toString(), at: Number(timestamp) } : undefined),
  encode: ({ key, value }) => ({ key: key.toUpperCase(), value: value.toFixed() }),
});
const typed: RunOnKafkaOptions<{ page: string; at: number }, string, number> = options;
void runOnKafka<{ page: string; at: number }, string, number>(typed);
void runOnKafka({
  ...options,
  encode: ({ window }, { partition }) => (window.end > partition ? { value: '' } : null),
  onError: (_, { stage }) => (stage === 'decode' ? 'retry' : undefined),
  onStatus: ({ partitions, problems }) => console.log(partitions[0]?.lag.toFixed(), problems.join()),
});

const pattern = createMatchMachine({
  timestamp: (click: { page: string; at: number }) => click.at,
  key: (click) => click.page,
  watermark: manualWatermarks(),
  steps: [() => true, () => true],
  within: '1m',
});
void runOnKafka({
  ...options,
  machine: pattern,
  decode: () => ({ page: '/', at: 1 }),
  encode: ({ key, time, elements }) => ({ key: key.toUpperCase(), value: elements[0].page, timestamp: time.toFixed() }),
});

const side = { timestamp: (click: { page: string; at: number }) => click.at, key: (click: { page: string }) => click.page };
const prices = { timestamp: (price: { of: string; at: number; cents: number }) => price.at, key: (price: { of: string }) => price.of };
const ordered = createWindowMachine({ ...side, timeDomain: 'event', window: tumbling('1m'), order: true });
void runOnKafka({ ...options, machine: ordered, encode: ({ value }) => ({ value: value[0].page }) });
const process = createProcessMachine({ ...side, onElement: (_: undefined, click) => ({ emit: [click.at] }) });
void runOnKafka({ ...options, machine: process, encode: ({ key, value }) => ({ key, value: value.toFixed() }) });
const alert = createAlertMachine({ ...side, when: (click) => click.at > 0 });
void runOnKafka({ ...options, machine: alert, encode: ({ status, element }) => ({ key: element.page, value: status }) });
const join = createJoinMachine({ left: side, right: prices, after: '1m' });
void runOnKafka({
  ...options,
  machine: join,
  decode: ({ key }) => (key ? { left: { page: '/', at: 1 } } : { right: { of: '/', at: 1, cents: 2 } }),
  encode: ({ left, right }) => ({ key: left.page, value: right.cents.toFixed() }),
});
const asOf = createAsOfMachine({ left: side, right: prices, maxGap: '1m' });
void runOnKafka({ ...options, machine: asOf, encode: ({ right }) => (right ? { value: right.cents.toFixed() } : null) });
// @ts-expect-error There may be no right element.
void runOnKafka({ ...options, machine: asOf, encode: ({ right }) => ({ value: right.of }) });
// @ts-expect-error It names no side.
void runOnKafka({ ...options, machine: join, decode: () => ({ page: '/', at: 1 }) });
// @ts-expect-error Its results have no window.
void runOnKafka({ ...options, machine: pattern, encode: ({ window }) => ({ value: String(window) }) });
// @ts-expect-error It is no answer of onError.
void runOnKafka({ ...options, onError: () => 'skip' });
// @ts-expect-error It is no element of this machine.
void runOnKafka({ ...options, decode: () => ({ page: 1 }) });
// @ts-expect-error A record may have no value.
void runOnKafka({ ...options, decode: ({ value }) => JSON.parse(value.toString()) });
// @ts-expect-error A number is no value of a record.
void runOnKafka({ ...options, encode: ({ value }) => ({ value }) });
// @ts-expect-error It is no client.
void runOnKafka({ ...options, kafka: kafka.admin() });
`;

function errorsIn(source) {
  const fileName = fileURLToPath(new URL('usage.ts', import.meta.url)).replaceAll('\\', '/');
  const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: ['node'] };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === fileName ? source : ts.sys.readFile(name));
  const program = ts.createProgram([fileName], options, host);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(fileName));
  return errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

it('takes the client with no cast, and infers what callbacks get', () => {
  expect(errorsIn(source)).toEqual([]);
});

// The manual's own tests have only a stand-in for the types of Confluent's client.
it.runIf(confluentFolder)("the manual's worker compiles with Confluent's client", () => {
  const { body } = samples.find((sample) => sample.body.includes("'@confluentinc/kafka-javascript'"));
  const local = body
    .replace('@confluentinc/kafka-javascript', `${confluentFolder}/index.js`)
    .replace('rxjs-event-time/core', '../src/index.js')
    .replace('rxjs-event-time/kafka', './index.js');
  expect(errorsIn(local)).toEqual([]);
});

import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { confluentFolder } from './broker/clients.js';

// It needs no broker, but runs with those tests so that it sees the client that they run on.

const client = confluentFolder
  ? `import { KafkaJS } from ${JSON.stringify(`${confluentFolder}/index.js`)};
     const kafka = new KafkaJS.Kafka({ kafkaJS: { brokers: [] } });`
  : `import { Kafka } from 'kafkajs';
     const kafka = new Kafka({ brokers: [] });`;

const source = `${client}
import { countOf, createWindowMachine, tumbling } from '../src/index.js';
import { runOnKafka } from './index.js';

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
// @ts-expect-error It is no element of this machine.
void runOnKafka({ ...options, decode: () => ({ page: 1 }) });
// @ts-expect-error A record may have no value.
void runOnKafka({ ...options, decode: ({ value }) => JSON.parse(value.toString()) });
// @ts-expect-error A number is no value of a record.
void runOnKafka({ ...options, encode: ({ value }) => ({ value }) });
// @ts-expect-error It is no client.
void runOnKafka({ ...options, kafka: kafka.admin() });
`;

it('takes the client with no cast, and infers what callbacks get', () => {
  const fileName = fileURLToPath(new URL('usage.ts', import.meta.url)).replaceAll('\\', '/');
  const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: ['node'] };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === fileName ? source : ts.sys.readFile(name));
  const program = ts.createProgram([fileName], options, host);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(fileName));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});

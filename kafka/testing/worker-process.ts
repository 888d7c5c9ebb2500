// A worker as a process of its own. Its parent can have it kill or freeze itself in the middle of a transaction.

import { runOnKafka } from '../index.js';
import { clientUnderTest } from '../broker/clients.js';
import { watchingCommits } from './watching-commits.js';
import { machines } from './machines.js';

const { address, machine, ...options } = JSON.parse(process.argv[2]);
const stopping = new AbortController();
let armedSignal;

process.on('SIGTERM', () => stopping.abort());
process.on('disconnect', () => stopping.signal.aborted || process.exit(1));
process.on('message', (signal) => (armedSignal = signal));

async function beforeCommit(topics) {
  if (!topics.has(options.output)) return;
  const signal = armedSignal;
  armedSignal = undefined;
  await new Promise((resolve) => process.send(signal ?? 'commit', resolve));
  if (signal) process.kill(process.pid, signal);
}

const kafka = watchingCommits(clientUnderTest(address), beforeCommit);
await runOnKafka({ kafka, machine: machines[machine](), signal: stopping.signal, ...options });
// With no call of exit, the process ends only if the worker has left nothing open.
process.disconnect();

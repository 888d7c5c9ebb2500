// The twin of Passes.java: times a pass for each line of input. Arguments: a contender, a workload as JSON, a clock.
import { createInterface } from 'node:readline';
import { type ContenderName, contenders } from './contenders/index.js';
import { type Contender, generate, type Load, type Speed } from './workloads.js';

const [name, json = '', clock] = process.argv.slice(2);
const contender = contenders[name as ContenderName] as Contender<Load>;
const workload = JSON.parse(json) as Load;
const events = generate(workload);

function seconds(): number {
  if (clock !== 'cpu') return performance.now() / 1000;
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

createInterface({ input: process.stdin }).on('line', () => {
  const started = seconds();
  const tally = contender(workload, events);
  const speed: Speed = { ...tally, eventsPerSecond: events.length / (seconds() - started) };
  console.log(JSON.stringify(speed));
});

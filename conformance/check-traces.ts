// Usage: npx tsx conformance/check-traces.ts TRACES.jsonl
import { firstDifference } from './compare.js';
import { replays } from './replays.js';
import { readLines, type Trace } from './trace.js';

const [file] = process.argv.slice(2);
if (!file) throw new Error('Name a file of recorded traces.');
const traces = readLines(file) as Trace[];

for (const [name, replay] of Object.entries(replays)) {
  const differences = traces.flatMap((trace) => firstDifference(trace, replay) ?? []);
  console.log(`${traces.length - differences.length} of ${traces.length} match through ${name}`);
  for (const difference of differences.slice(0, 5)) console.log(`  ${difference}`);
  if (differences.length) process.exitCode = 1;
}

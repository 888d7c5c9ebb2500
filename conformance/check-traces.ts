// Usage: npx tsx conformance/check-traces.ts TRACES.jsonl
import { firstDifference } from './compare.js';
import { jobDifference, type JobTrace } from './job-trace.js';
import { isJoin, joinReplays } from './joins.js';
import { isPattern, patternReplays } from './patterns.js';
import { replays } from './replays.js';
import { readLines, type Trace } from './trace.js';

const [file] = process.argv.slice(2);
if (!file) throw new Error('Name a file of recorded traces.');
const lines = readLines(file) as (Trace | JobTrace)[];
const windows = lines.filter((line) => 'window' in line);
const jobs = lines.filter((line) => 'results' in line);

function check<T, R>(
  what: string,
  traces: readonly T[],
  ways: Record<string, R>,
  differenceOf: (trace: T, way: R) => string | undefined,
): void {
  if (!traces.length) return;
  for (const [name, way] of Object.entries(ways)) {
    const differences = traces.flatMap((trace) => differenceOf(trace, way) ?? []);
    console.log(`${traces.length - differences.length} of ${traces.length} ${what} match through ${name}`);
    for (const difference of differences.slice(0, 5)) console.log(`  ${difference}`);
    if (differences.length) process.exitCode = 1;
  }
}

check('windows', windows, replays, firstDifference);
check('patterns', jobs.filter(isPattern), patternReplays, (trace, replay) => jobDifference(trace, replay(trace)));
check('joins', jobs.filter(isJoin), joinReplays, (trace, replay) => jobDifference(trace, replay(trace)));

// Usage: npx tsx conformance/check-real-runs.ts DATA_FOLDER RUNS.jsonl
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { from, identity, lastValueFrom, map, toArray } from 'rxjs';
import {
  boundedOutOfOrderness,
  sumOf,
  windowByEventTime,
  withAggregate,
  withEvictor,
  withTrigger,
} from 'rxjs-event-time';
import { evictorOf, triggerOf, windowOf } from './parts.js';
import { readLines, type Spec, type TraceElement } from './trace.js';

type Row = [device: string, start: number, end: number, count: number, bytes: number];

interface RealRun extends Spec {
  readonly file: string;
  readonly bound: number;
  readonly late: number;
  readonly panes: readonly Row[];
}

function readElements(file: string): TraceElement[] {
  const lines = readFileSync(file, 'utf8').trim().split('\n').slice(1);
  return lines.map((line, id) => {
    const [key = '', at, , bytes] = line.split(',');
    return { id, key, at: Number(at), value: Number(bytes) };
  });
}

async function replay(folder: string, run: RealRun): Promise<Pick<RealRun, 'late' | 'panes'>> {
  let late = 0;
  const rows$ = from(readElements(join(folder, run.file))).pipe(
    windowByEventTime({
      window: windowOf(run.window),
      timestamp: (element) => element.at,
      key: (element) => element.key,
      watermark: boundedOutOfOrderness(run.bound),
      allowedLateness: run.allowedLateness,
      onDropped: ({ reason }) => (late += Number(reason === 'late')),
    }),
    run.trigger ? withTrigger(triggerOf(run.trigger)) : identity,
    run.evictor ? withEvictor(evictorOf(run.evictor)) : identity,
    withAggregate(sumOf((element) => element.value)),
    map(({ key, window, count, value }): Row => [key, window.start, window.end, count, value]),
    toArray(),
  );
  const panes = await lastValueFrom(rows$);
  panes.sort((a, b) => Number(a[0] > b[0]) - Number(a[0] < b[0]) || a[1] - b[1] || a[2] - b[2]);
  return { late, panes };
}

const [folder, runsFile] = process.argv.slice(2);
if (!folder || !runsFile) throw new Error('Name the data folder and the file of recorded runs.');

for (const run of readLines(runsFile) as RealRun[]) {
  const ours = await replay(folder, run);
  const matches = isDeepStrictEqual(ours, { late: run.late, panes: run.panes });
  const figures = `${ours.panes.length} panes and ${ours.late} late; Flink had ${run.panes.length} and ${run.late}`;
  console.log(`${matches ? 'matches' : 'DIFFERS'}: ${run.file}, ${JSON.stringify(run.window)}: ${figures}`);
  if (!matches) process.exitCode = 1;
}

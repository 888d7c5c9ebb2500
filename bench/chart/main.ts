// A live chart of 50 services over five minutes, in virtual time: toSeries against plain arrays written for the job.
import { deepStrictEqual } from 'node:assert';
import { Observable } from 'rxjs';
import { judged, row, table } from '../report.js';
import { type Chart, type Contender, library, plainArrays } from './contenders.js';
import { heap, longViews } from './long-views.js';
import { batchesOf, type Job, type Request, VirtualTime } from './feed.js';

const MINUTE = 60_000;
const ROUNDS = 15;
const BASE = { keys: 50, eventsPerSecond: 2000, duration: 400_000 };
const WINDOWS = [
  { name: "tumbling('1s')", seconds: 1, ceiling: 3 },
  { name: "sliding('1m', '1s')", seconds: 60, ceiling: 6 },
];

function play(
  contender: Contender,
  job: Job,
  batches: Iterable<readonly Request[]>,
  draw: (chart: Chart) => void,
): void {
  const time = new VirtualTime();
  const requests = new Observable<Request>((subscriber) => {
    for (const batch of batches) {
      for (const request of batch) subscriber.next(request);
      time.tick();
    }
    subscriber.complete();
  });
  contender(requests, job, time).subscribe(draw);
}

function timed(contender: Contender, job: Job, batches: (readonly Request[])[]): { millis: number; last?: Chart } {
  let last: Chart | undefined;
  // No collection is forced here: it would discard compiled code, and each round would time the compiler.
  const before = process.cpuUsage();
  play(contender, job, batches, (chart) => (last = chart));
  const { user, system } = process.cpuUsage(before);
  return { millis: (user + system) / 1000, last: last && { windows: last.windows, rows: last.rows } };
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;

/** Median CPU time. The contenders take turns, so that a slow phase cannot favour one, and must draw the same chart. */
function race(job: Job, rounds: number): { ours: number; plain: number } {
  const batches = [...batchesOf(job)];
  const results = Array.from({ length: rounds }, () => {
    const [ours, plain] = [timed(library, job, batches), timed(plainArrays, job, batches)];
    deepStrictEqual(ours.last, plain.last);
    return { ours: ours.millis, plain: plain.millis };
  });
  return { ours: median(results.map(({ ours }) => ours)), plain: median(results.map(({ plain }) => plain)) };
}

/** Megabytes of heap every ten minutes of an hour, above what was in use before it. */
function heapOverAnHour(job: Job): number[] {
  const hour = { ...job, duration: 60 * MINUTE + 5000 };
  const before = heap();
  const samples: number[] = [];
  let start: number | undefined;
  play(library, hour, batchesOf(hour), ({ windows }) => {
    const time = windows.at(-1)?.end ?? NaN;
    start ??= time;
    if (time - start >= (samples.length + 1) * 10 * MINUTE) samples.push(heap() - before);
  });
  return samples;
}

const times = (ratio: number, ceiling: number): string => judged(ratio.toFixed(2), ratio <= ceiling);

table(
  'A live chart: 800,000 events of 50 keys, a series every 250 ms, one outage of 30 s',
  'Window',
  'toSeries, ms of CPU',
  'Plain arrays',
  'Ratio',
  'At most',
  '500 keys / 50',
  'MB held, every 10 minutes of an hour',
);
for (const { name, seconds, ceiling } of WINDOWS) {
  const job = { ...BASE, seconds };
  const { ours, plain } = race(job, ROUNDS);
  const wide = race({ ...job, keys: 10 * job.keys }, 3);
  const heap = heapOverAnHour(job);
  row(
    name,
    ours.toFixed(0),
    plain.toFixed(0),
    times(ours / plain, ceiling),
    String(ceiling),
    times(wide.ours / ours, 10),
    judged(heap.map((each) => each.toFixed(1)).join(', '), Math.max(...heap) <= 1.2 * (heap[0] ?? NaN)),
  );
}

longViews();

// What long views cost at their worst: memory for ids, and the longest that one task holds a page.
import { type OperatorFunction, type SchedulerLike, Subject, Subscription } from 'rxjs';
import { countOf, type Duration, quantileOf, sliding, toSeries, tumbling } from 'rxjs-event-time';
import { windowByEventTime, withAggregate, withDistinct } from 'rxjs-event-time';
import { judged, row, table } from '../report.js';

const SECOND = 1000;
const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const START = Date.UTC(2025, 0, 1);

interface Sample {
  readonly at: number;
  readonly id?: string;
  readonly key?: number;
  readonly latency?: number;
}

/** Megabytes in use. */
export function heap(): number {
  if (!globalThis.gc) throw new Error('Run this with node --expose-gc, as npm run bench:chart does.');
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

/** Milliseconds of CPU, on all threads. */
function cpuOf(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** A page whose one timer runs when it is told to. */
class Page implements SchedulerLike {
  readonly source = new Subject<Sample>();
  time = START;
  seriesShown = 0;
  private work: (() => void) | undefined;

  constructor(chart: (scheduler: SchedulerLike) => OperatorFunction<Sample, unknown>) {
    this.source.pipe(chart(this)).subscribe(() => this.seriesShown++);
  }

  now(): number {
    return this.time;
  }

  schedule(work: (this: never, state: never) => void): Subscription {
    this.work = work as () => void;
    return new Subscription();
  }

  wake(): void {
    this.work?.();
  }
}

const counts = (size: Duration): Page =>
  new Page(
    (scheduler) => (samples) =>
      samples.pipe(
        windowByEventTime({ window: tumbling(size), timestamp: ({ at }) => at, scheduler }),
        withDistinct(({ id }) => id, { within: '5m' }),
        withAggregate(countOf()),
        toSeries({ last: DAY, every: '1m', fill: 0 }),
      ),
  );

function heapOfIds(): number {
  const before = heap();
  const page = counts('1m');
  for (; page.time < START + 2 * HOUR; page.time += 10) {
    page.source.next({ at: page.time, id: page.time.toString(16).padStart(36, '0').toUpperCase() });
  }
  const held = heap() - before;
  page.source.complete();
  return held;
}

function cpuOfLongGap(): number {
  const page = counts(SECOND);
  for (let at = START - DAY; at < START; at += SECOND) page.source.next({ at });
  return cpuOf(() => page.source.next({ at: START + 2 * DAY }));
}

function tasksOfFirstSeries(keys: number): number[] {
  const page = new Page(
    (scheduler) => (samples) =>
      samples.pipe(
        windowByEventTime({ window: sliding('1h', '1s'), timestamp: ({ at }) => at, key: ({ key }) => key, scheduler }),
        withAggregate(quantileOf(0.95, ({ latency }) => latency)),
        toSeries({ last: '5m' }),
      ),
  );
  for (let index = 0, at = START - HOUR - 300 * SECOND; at < START; index++, at += 200 / keys) {
    page.source.next({ at: Math.floor(at), key: index % keys, latency: 1 + ((index * 7919) % 2003) });
  }
  page.time += SECOND;
  const tasks = [];
  while (!page.seriesShown) tasks.push(cpuOf(() => page.wake()));
  return tasks;
}

export function longViews(): void {
  const under = (job: string, figure: number, ceiling: number): void =>
    row(job, judged(figure.toFixed(1), figure <= ceiling), String(ceiling));
  table('Long views', 'Job', 'Measured', 'At most');
  under("MB after two hours of 100 ids a second, in a day of minutes under within: '5m'", heapOfIds(), 10);
  under('ms for one element after a long gap, in a full day of seconds', cpuOfLongGap(), 100);
  const tasks = tasksOfFirstSeries(50);
  const all = `${tasks.length} tasks, ${tasks.reduce((a, b) => a + b).toFixed(0)} ms in all`;
  under(`ms for the longest task of the first p95 of sliding('1h', '1s'), 50 keys (${all})`, Math.max(...tasks), 100);
}

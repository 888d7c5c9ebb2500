import { from, interval, map, type OperatorFunction, Subject, take, VirtualTimeScheduler } from 'rxjs';
import {
  type Aggregate,
  boundedOutOfOrderness,
  calendar,
  increaseOf,
  integralOf,
  type Pane,
  sliding,
  sumOf,
  timeWeightedMeanOf,
  toSeries,
  tumbling,
  type WindowAssigner,
  windowByEventTime,
  withAggregate,
} from 'rxjs-event-time';
import { liveHeap } from '../probes/heap.js';

const ROUNDS = 5;
const METERS = 100;
const START = Date.UTC(2025, 2, 3);

/** Each reading must keep this share of `sumOf`'s speed. */
const LEAST_SHARE = 0.2;
/** Ten times the job may take this many times as long. */
const MOST_GROWTH = 20;

interface Reading {
  readonly meter: number;
  readonly at: number;
  readonly value: number;
}

type Measured = Aggregate<Reading, number>;

const valueOf = ({ value }: Reading): number => value;
const READINGS: Record<string, (maxGap: number) => Measured> = {
  timeWeightedMeanOf: (maxGap) => timeWeightedMeanOf(valueOf, { maxGap }),
  integralOf: (maxGap) => integralOf(valueOf, { per: '1h', maxGap }),
  increaseOf: (maxGap) => increaseOf(valueOf, { maxGap }),
};

/** Each meter reports once a second, and one reading in ten is up to a second late. */
const readingAt = (n: number): Reading => ({
  meter: n % METERS,
  at: START + (n * 1000) / METERS - (n % 10 ? 0 : (n * 7919) % 997),
  value: n,
});

const readings = (length: number): Reading[] => Array.from({ length }, (_, n) => readingAt(n));

const windowsOf = (window: WindowAssigner<Reading>): OperatorFunction<Reading, Pane<number, readonly Reading[]>> =>
  windowByEventTime({
    window,
    timestamp: ({ at }: Reading) => at,
    key: ({ meter }) => meter,
    watermark: boundedOutOfOrderness('1s'),
  });

const panesOf = (given: readonly Reading[], window: WindowAssigner<Reading>, aggregate: Measured) => () =>
  from(given).pipe(windowsOf(window), withAggregate(aggregate)).subscribe();

/** How many times as much CPU time the second takes. They take turns, and the best round of each counts. */
function ratioOf(...actions: [() => unknown, () => unknown]): number {
  const best = [Infinity, Infinity] as [number, number];
  for (let round = 0; round < ROUNDS; round++) {
    for (const at of [0, 1] as const) {
      const before = process.cpuUsage();
      actions[at]();
      const { user, system } = process.cpuUsage(before);
      best[at] = Math.min(best[at], user + system);
    }
  }
  return best[1] / best[0];
}

function judged(text: string, isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return text;
}

function speed(window: WindowAssigner<Reading>, aggregate: Measured): string {
  const given = readings(1e6);
  const share = 1 / ratioOf(panesOf(given, window, sumOf(valueOf)), panesOf(given, window, aggregate));
  return judged(`${share.toFixed(2)} of sumOf's speed`, share >= LEAST_SHARE);
}

function growth(jobOf: (size: number) => () => unknown, size: number): string {
  const ratio = ratioOf(jobOf(size), jobOf(10 * size));
  return judged(`${ratio.toFixed(1)} times the time`, ratio <= MOST_GROWTH);
}

/** Two readings of each meter that are `maxGap` apart, with a pane for every second between them. */
const acrossGap = (build: (maxGap: number) => Measured) => (maxGap: number) =>
  panesOf(
    [0, maxGap].flatMap((time) => readings(10).map(({ meter }) => ({ meter, at: START + time, value: time }))),
    tumbling('1s'),
    build(maxGap),
  );

const history = (aggregate: Measured) => (length: number) => {
  const newestFirst = readings(length).reverse();
  return () =>
    from(newestFirst)
      .pipe(windowsOf(tumbling('1m')), withAggregate(aggregate), toSeries({ last: '3h' }))
      .subscribe();
};

/** One meter that reports each second, into a day that is drawn as it grows. */
const liveDay = (aggregate: Measured) => (length: number) => () => {
  const scheduler = new VirtualTimeScheduler();
  interval(1000, scheduler)
    .pipe(
      take(length),
      map((n) => readingAt(n * METERS)),
      windowByEventTime({ window: tumbling('1d'), timestamp: ({ at }) => at, scheduler }),
      withAggregate(aggregate),
      toSeries({ every: '1s' }),
    )
    .subscribe();
  scheduler.flush();
};

function memory(aggregate: Measured): string {
  const source = new Subject<Reading>();
  source.pipe(windowsOf(tumbling('1d')), withAggregate(aggregate)).subscribe();
  let sent = METERS;
  function heapAt(count: number): number {
    for (; sent < count; sent++) source.next(readingAt(sent));
    return liveHeap();
  }
  const before = heapAt(200_000);
  const each = (heapAt(2_000_000) - before) / 1_800_000;
  source.complete();
  return judged(`${each.toFixed(2)} bytes more for each reading`, each < 1);
}

export const cases: Record<string, () => string> = Object.fromEntries(
  Object.entries(READINGS).flatMap(([name, build]): [string, () => string][] => {
    const aggregate = build(300_000);
    return [
      [`${name} on tumbling minutes`, () => speed(tumbling('1m'), aggregate)],
      [`${name} on five sliding minutes`, () => speed(sliding('5m', '1m'), aggregate)],
      [`${name} on local hours`, () => speed(calendar('hour', { timeZone: 'Europe/Berlin' }), aggregate)],
      [`${name} with ten times the readings in a window`, () => memory(aggregate)],
      [
        `${name} at ten times the readings`,
        () => growth((size) => panesOf(readings(size), tumbling('1m'), aggregate), 1e5),
      ],
      [`${name} at ten times maxGap`, () => growth(acrossGap(build), 2e6)],
      [`${name} in a series, at ten times the history`, () => growth(history(aggregate), 5e4)],
      [`${name} in a live series, at ten times the readings`, () => growth(liveDay(aggregate), 8000)],
    ];
  }),
);

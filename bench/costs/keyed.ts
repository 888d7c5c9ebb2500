import { type OperatorFunction, pipe, Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import type { Event } from '../workloads.js';

interface Size {
  readonly events: number;
  readonly keys: number;
  readonly bound: number;
}

const BASE: Size = { events: 200_000, keys: 2000, bound: 1000 };
const MOST_GROWTH = 3;

interface Timing {
  readonly timestamp: (event: Event) => number;
  readonly watermark: lib.WatermarkStrategy<Event>;
}

const key = (event: Event): string => event.key;
const isLow = ({ value }: Event): boolean => value < 20;
const isHigh = ({ value }: Event): boolean => value >= 70;

const jobs: Record<string, (timing: Timing) => OperatorFunction<Event, unknown>> = {
  sortByEventTime: (timing) => lib.sortByEventTime(timing),
  withOrder: (timing) =>
    pipe(
      lib.windowByEventTime({ ...timing, key, window: lib.tumbling('5s') }),
      lib.withOrder(),
      lib.withAggregate(lib.countOf()),
    ),
  processByEventTime: (timing) =>
    lib.processByEventTime({
      ...timing,
      key,
      distinctBy: ({ id }) => id,
      onElement: (_due: number | undefined, _event, { time }) => ({ state: time + 3000 }),
      deadline: (due) => due,
      onDeadline: (due) => ({ state: undefined, emit: [due] }),
    }),
  alertByEventTime: (timing) => lib.alertByEventTime({ ...timing, key, when: isHigh, for: 100, maxGap: '5s' }),
  matchByEventTime: (timing) => lib.matchByEventTime({ ...timing, key, steps: [isLow, isHigh, isHigh], within: '5s' }),
};

/** Ten events a millisecond, every one of them delayed by up to the bound, which is the queue's worst case. */
function nanosEach(job: (timing: Timing) => OperatorFunction<Event, unknown>, { events, keys, bound }: Size): number {
  let seed = 1;
  const below = (limit: number): number => (seed = (seed * 48271) % 2147483647) % limit;
  const names = Array.from({ length: keys }, (_, index) => `k${index}`);
  const source = new Subject<Event>();
  const watermark = lib.boundedOutOfOrderness(bound, { idleAfter: Infinity });
  source.pipe(job({ timestamp: ({ at }) => at, watermark })).subscribe();
  const before = process.cpuUsage();
  for (let id = 0; id < events; id++) {
    const at = 1_800_000_000_000 + Math.floor(id / 10) - below(bound);
    source.next({ id, key: names[below(keys)] as string, at, value: below(100) });
  }
  source.complete();
  const { user, system } = process.cpuUsage(before);
  return ((user + system) * 1000) / events;
}

function growthOf(job: (timing: Timing) => OperatorFunction<Event, unknown>): string {
  const best = (size: Size): number => Math.min(nanosEach(job, size), nanosEach(job, size));
  nanosEach(job, BASE);
  const base = best(BASE);
  const ratios = (['events', 'keys', 'bound'] as const).map((name) => {
    const ratio = best({ ...BASE, [name]: BASE[name] * 10 }) / base;
    if (ratio > MOST_GROWTH) process.exitCode = 1;
    return `${name} × ${ratio.toFixed(1)}`;
  });
  return `${base.toFixed(0)} ns an event; at ten times the ${ratios.join(', ')}`;
}

export const cases: Record<string, () => string> = Object.fromEntries(
  Object.entries(jobs).map(([name, job]) => [`${name} as it grows`, () => growthOf(job)]),
);

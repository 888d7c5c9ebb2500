import { from } from 'rxjs';
import {
  type Aggregate,
  boundedOutOfOrderness,
  combine,
  countDistinctOf,
  countOf,
  countTrigger,
  globalWindow,
  manualWatermarks,
  quantileOf,
  session,
  sliding,
  topOf,
  windowByEventTime,
  type WindowByEventTimeOptions,
  withAggregate,
  withTrigger,
} from 'rxjs-event-time';

const ROUNDS = 3;

interface Visit {
  readonly at: number;
  readonly user: number;
}

const timestamp = (visit: Visit): number => visit.at;
const user = (visit: Visit): number => visit.user;
const users = countDistinctOf(user);

const visitsAt = (times: readonly number[]): Visit[] => times.map((at, index) => ({ at, user: index }));
const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** The least of a few rounds. */
function cpuMilliseconds(action: () => unknown): number {
  const rounds = upTo(ROUNDS).map(() => {
    const before = process.cpuUsage();
    action();
    const spent = process.cpuUsage(before);
    return (spent.user + spent.system) / 1000;
  });
  return Math.min(...rounds);
}

function costOf(
  visits: readonly Visit[],
  options: Omit<WindowByEventTimeOptions<Visit, undefined>, 'timestamp'>,
  aggregate: Aggregate<Visit, unknown>,
): number {
  const panes$ = from(visits).pipe(windowByEventTime({ ...options, timestamp }), withAggregate(aggregate));
  return cpuMilliseconds(() => panes$.subscribe());
}

function growth(cost: (size: number) => number, size: number, unit: string): string {
  const [large, small] = [cost(10 * size), cost(size)];
  return `${small.toFixed(1)} ms at ${size} ${unit}, ${large.toFixed(1)} ms at ${10 * size}`;
}

function firingOnEachElement(elements: number): number {
  const panes$ = from(visitsAt(upTo(elements))).pipe(
    windowByEventTime({ window: globalWindow(), timestamp }),
    withTrigger(countTrigger(1)),
    withAggregate(combine({ n: countOf(), users })),
  );
  return cpuMilliseconds(() => panes$.subscribe());
}

/** Sessions of 20 visits open from the oldest on, and one visit between each two then joins them from the newest on. */
function bridging(sessions: number): number {
  const apart = upTo(sessions * 20).map((index) => 10 * Math.floor(index / 20));
  const bridges = upTo(sessions - 1).map((index) => 10 * (sessions - index) - 15);
  return costOf(visitsAt([...apart, ...bridges]), { window: session(6), watermark: manualWatermarks() }, users);
}

/** 300 slides of 100 visits, each followed by stragglers that are so many slides behind. */
function withStragglers(lags: (slide: number) => number[]): string {
  const times = upTo(300).flatMap((slide) => [
    ...upTo(100).map((offset) => 100 * slide + offset),
    ...lags(slide).map((lag) => 100 * (slide - lag)),
  ]);
  const options = { window: sliding(10_000, 100), onDropped: () => undefined };
  const sliced = costOf(visitsAt(times), options, users);
  const plain = costOf(visitsAt(times), options, { ...users, commutative: false });
  return `${sliced.toFixed(0)} ms, ${(sliced / plain).toFixed(2)} times the work of no slices`;
}

/** Five minutes at 2,000 events a second, in a minute's window that slides by the second. */
function onDashboard(aggregate: Aggregate<Visit, unknown>): string {
  const visits = upTo(600_000).map((index) => ({ at: index / 2, user: 1 + ((index * 7919) % 1000) }));
  const cost = costOf(visits, { window: sliding('1m', '1s'), watermark: boundedOutOfOrderness('2s') }, aggregate);
  return `${(visits.length / cost / 1000).toFixed(1)} million events/s`;
}

export const cases: Record<string, () => string> = {
  'combine with countDistinctOf, fired at each element': () => growth(firingOnEachElement, 8000, 'elements'),
  'countDistinctOf over sessions bridged newest first': () => growth(bridging, 1500, 'sessions'),
  'countDistinctOf over 100 slides, with a straggler a slide': () =>
    withStragglers((slide) => [1 + ((slide * 37) % 98)]),
  'countDistinctOf over 100 slides, with stragglers in all of them': () => withStragglers(() => upTo(99)),
  'quantileOf over a sliding minute': () => onDashboard(quantileOf(0.95, user)),
  'topOf over a sliding minute': () => onDashboard(topOf(5, user)),
};

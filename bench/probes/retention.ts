import { type OperatorFunction, partition, pipe, Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { liveHeap } from './heap.js';

const ELEMENTS = 1e6;

/** Element `n` happens at millisecond `n`. */
const byEventTime = (
  window: lib.WindowAssigner<number>,
  hasOneOffKeys: boolean,
): OperatorFunction<number, lib.Pane<string, readonly number[]>> =>
  lib.windowByEventTime({
    window,
    timestamp: (n: number) => n,
    key: (n) => (hasOneOffKeys ? `key ${n}` : 'one'),
    onDropped: () => undefined,
  });

const counted = lib.withAggregate<string, number, number>(lib.countOf());

const oneOffKeys = {
  timestamp: (n: number) => n,
  key: (n: number) => `key ${n}`,
  watermark: lib.boundedOutOfOrderness('1s', { idleAfter: Infinity }),
  onDropped: () => undefined,
};

/** Even elements are the left side, and each has the key of the odd one before it. */
function joined(kind: 'interval' | 'as of', hasOneOffKeys: boolean): OperatorFunction<number, unknown> {
  const key = (n: number): string => (hasOneOffKeys ? `key ${Math.ceil(n / 2)}` : 'one');
  const side = { timestamp: (n: number) => n, key, distinctBy: (n: number) => n };
  const watermark = lib.boundedOutOfOrderness('1s', { idleAfter: '1m' });
  const options = { left: side, right: side, watermark, onDropped: () => undefined };
  return (source) => {
    const [left, right] = partition(source, (n) => n % 2 === 0);
    if (kind === 'as of') return left.pipe(lib.joinAsOf(right, { ...options, maxGap: '1s' }));
    return left.pipe(lib.joinByEventTime(right, { ...options, before: 10, unmatched: 'both' }));
  };
}

export const retentionCases = {
  'one-off keys, tumbling': pipe(byEventTime(lib.tumbling('1s'), true), counted),
  'one-off keys, sliding': pipe(byEventTime(lib.sliding('1s', 200), true), counted),
  'one-off keys, sessions': pipe(byEventTime(lib.session('1s'), true), counted),
  'one-off keys, global batches': pipe(
    byEventTime(lib.globalWindow(), true),
    lib.withTrigger(lib.countOrTimeoutTrigger(1, '1h')),
  ),
  'one aggregated session': pipe(byEventTime(lib.session('1s'), false), counted),
  'a count evictor that fires often': pipe(
    byEventTime(lib.globalWindow(), false),
    lib.withTrigger(lib.countTrigger(10)),
    lib.withEvictor(lib.countEvictor(100)),
  ),
  'a count evictor that has not fired': pipe(
    byEventTime(lib.tumbling('1d'), false),
    lib.withEvictor(lib.countEvictor(100)),
  ),
  'one-off keys, sessions in order': pipe(
    lib.windowByEventTime({ ...oneOffKeys, window: lib.session('1s') }),
    lib.withOrder(),
  ),
  'one-off keys and ids, a process': lib.processByEventTime({
    ...oneOffKeys,
    distinctBy: (n) => n,
    onElement: (_due: number | undefined, n) => ({ state: n + 1000 }),
    deadline: (due) => due,
    onDeadline: () => ({ state: undefined }),
  }),
  'one-off keys, an alert with maxGap': lib.alertByEventTime({ ...oneOffKeys, when: () => true, maxGap: '1s' }),
  'one-off keys, a pattern': lib.matchByEventTime({ ...oneOffKeys, steps: [() => true, () => true], within: '1s' }),
  'one busy key, an interval join': joined('interval', false),
  'one-off keys, an interval join': joined('interval', true),
  'one busy key, an as-of join': joined('as of', false),
  'one-off keys, an as-of join': joined('as of', true),
} satisfies Record<string, OperatorFunction<number, unknown>>;

/** The bytes that a live subscription holds after a million elements. */
export function retention(name: keyof typeof retentionCases): number {
  const source = new Subject<number>();
  const operator: OperatorFunction<number, unknown> = retentionCases[name];
  const before = liveHeap();
  const subscription = source.pipe(operator).subscribe();
  for (let n = 0; n < ELEMENTS; n++) source.next(n);
  const bytes = liveHeap() - before;
  if (subscription.closed) throw new Error(`${name} ended early.`);
  subscription.unsubscribe();
  return bytes;
}

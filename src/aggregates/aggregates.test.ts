import fc from 'fast-check';
import * as N from 'fp-ts/lib/number.js';
import * as Semigroup from 'fp-ts/lib/Semigroup.js';
import * as S from 'fp-ts/lib/string.js';
import { describe, expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { deepFreeze, end, eventMachine, fold } from '../../testing/machine.js';
import * as lib from '../index.js';

const n = (each) => each.n;
const window = lib.tumbling(100);
// As sessions with a gap of 5, the first two and the next two lie apart until the last joins them.
const elements = [
  { at: 10, n: 4 },
  { at: 10, n: 9 },
  { at: 0, n: 2 },
  { at: 0, n: 4 },
  { at: 5, n: 6 },
];

describe.each([
  ['in one window', { window }],
  ['in sessions that merge', { window: lib.session(5) }],
  ['after an evictor', { window, evictor: lib.countEvictor(9) }],
])('%s', (_name, options) => {
  it.each(
    [
      [lib.countOf(), 5],
      [lib.sumOf(n), 25],
      [lib.minOf(n), 2],
      [lib.maxOf((each) => -each.n), -2],
      [lib.meanOf(n), 5],
      [lib.countDistinctOf(n), 4],
      [lib.quantileOf([0, 0.5, 1], n), [2, 4, 9]],
      [lib.topOf(1, n), [{ value: 4, count: 2 }]],
      [lib.firstOf(n), 2],
      [lib.lastOf(n), 9],
      [lib.reducing((a, b) => ({ n: `${a.n}${b.n}` })), { n: '49246' }],
      [lib.folding([], (list, each) => (list.push(each.n), list)), [4, 9, 2, 4, 6]],
      [lib.fromMonoid(S.Monoid, (each) => `${each.n}`), '49246'],
      [lib.fromSemigroup(Semigroup.max(N.Ord), n), 9],
      [
        lib.combine({ mean: lib.meanOf(n), also: lib.combine({ count: lib.countOf() }) }),
        { mean: 5, also: { count: 5 } },
      ],
      [
        lib.combine({ count: lib.countOf(), text: lib.folding('', (text, each) => text + each.n) }),
        { count: 5, text: '49246' },
      ],
      [{ name: 'custom', initial: 0, add: (sum, _each, timestamp) => sum + timestamp, result: String }, '25'],
    ].map(([aggregate, value]) => [aggregate.name, value, aggregate]),
  )('%s gives %j', (_aggregateName, value, aggregate) => {
    expect(fold(eventMachine({ ...options, aggregate }), [...elements, end]).values).toEqual([value]);
  });
});

it('merging with an empty accumulator changes nothing', () => {
  for (const aggregate of [lib.firstOf(n), lib.lastOf(n), lib.fromSemigroup(N.SemigroupSum, n)]) {
    const { initial, add, merge, result } = aggregate;
    const one = add(initial, { n: 7 }, 0);
    expect([merge(initial, one), merge(one, initial)].map(result)).toEqual([7, 7]);
  }
});

it('only aggregates that are blind to order let sliding windows share', () => {
  const orderFree = ['sumOf', 'minOf', 'maxOf', 'meanOf', 'countDistinctOf', 'firstOf', 'lastOf'].map((name) =>
    lib[name](n),
  );
  expect(lib.combine({ ...orderFree, count: lib.countOf() }).commutative).toBe(true);
  const text = lib.combine({ count: lib.countOf(), text: lib.fromMonoid(S.Monoid, String) });
  expect(text.commutative).toBe(false);
  expect(fold(eventMachine({ window: lib.sliding(10, 5), aggregate: text }), [7, 2, end]).values[1].text).toBe('72');
  const unmerged = { ...lib.countOf(), merge: undefined };
  expect(fold(eventMachine({ window: lib.sliding(10, 5), aggregate: unmerged }), [7, 2, end]).values).toEqual([
    1, 2, 1,
  ]);
});

it('kept elements keep their exact timestamps, however far apart', () => {
  const times = [1_700_000_000_001, 5, 8.64e15 - 1, -8.64e15 + 1];
  const aggregate = { initial: [], add: (seen, _element, timestamp) => [...seen, timestamp] };
  const machine = eventMachine({
    window: lib.globalWindow(),
    trigger: lib.countTrigger(4),
    evictor: lib.timeEvictor(9e15, { when: 'after' }),
    aggregate,
  });
  for (const order of [times, [...times].reverse()]) expect(fold(machine, order).values).toEqual([order]);
});

it('combine keeps the order of its names', () => {
  const { initial, result } = lib.combine({ z: lib.countOf(), a: lib.minOf(n) });
  expect(Object.entries(result(initial))).toEqual([
    ['z', 0],
    ['a', NaN],
  ]);
});

it.each([
  ['an array', () => [], (list, at) => (list.push(at), list)],
  ['an object', () => ({}), (seen, at) => Object.assign(seen, { [at]: true })],
  ['an object with no prototype', () => Object.create(null), (seen, at) => Object.assign(seen, { [at]: true })],
  ['a Set', () => new Set(), (seen, at) => seen.add(at)],
  ['a Map', () => new Map(), (seen, at) => seen.set(at, true)],
  ['a Date, which it cannot copy', () => new Date(0), (date, at) => new Date(date.getTime() + at)],
])('folding into %s changes neither the initial value, an emitted pane, nor an old state', (_name, make, add) => {
  const initial = make();
  const machine = eventMachine({ window, trigger: lib.countTrigger(1), aggregate: lib.folding(initial, add) });
  const { values, steps } = fold(machine, [1, 2, 101]);
  expect([initial, ...values]).toEqual([[], [1], [1, 2], [101]].map((times) => times.reduce(add, make())));
  expect(Object.getPrototypeOf(values[1])).toBe(Object.getPrototypeOf(initial));
  expect(fold(machine, [3], deepFreeze(steps[0].state)).values).toEqual([[1, 3].reduce(add, make())]);
});

it('without an evictor, no element is kept', () => {
  const machine = eventMachine({ window: lib.session(5), aggregate: lib.sumOf(n) });
  expect(JSON.stringify(fold(machine, [{ at: 1, n: 1, secret: true }]).state)).not.toContain('secret');
});

it('price candles are the same however on-time ticks are shuffled', () => {
  const ticks = [3, 8, 1, 6, 9, 2, 7, 4].map((price, index) => ({ at: index * 25, n: price }));
  const aggregate = lib.combine({ open: lib.firstOf(n), high: lib.maxOf(n), low: lib.minOf(n), close: lib.lastOf(n) });
  const machine = eventMachine({ window, aggregate, watermark: lib.boundedOutOfOrderness(200) });
  fc.assert(
    fc.property(fc.shuffledSubarray(ticks, { minLength: ticks.length }), (shuffled) => {
      expect(fold(machine, [...shuffled, end]).values).toEqual([
        { open: 3, high: 8, low: 1, close: 6 },
        { open: 9, high: 9, low: 2, close: 4 },
      ]);
    }),
    runs(30),
  );
});

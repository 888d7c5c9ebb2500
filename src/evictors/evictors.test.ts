import { expect, it } from 'vitest';
import { end, eventMachine, fold, watermark } from '../../testing/machine.js';
import * as lib from '../index.js';

const window = lib.tumbling(1000);
const everyThird = (evictor, more) =>
  fold(eventMachine({ window, trigger: lib.countTrigger(3), evictor, ...more }), [1, 2, 3, 4, 5, 6, end]);

it.each([
  [
    'before',
    [
      [2, 3],
      [5, 6],
    ],
  ],
  [
    'after',
    [
      [1, 2, 3],
      [2, 3, 4, 5, 6],
    ],
  ],
  [
    'both',
    [
      [2, 3],
      [5, 6],
    ],
  ],
])('countEvictor(2) %s', (when, values) => {
  const result = everyThird(lib.countEvictor(2, { when }));
  expect([result.values, result.panes.map((pane) => pane.count), result.dropped]).toEqual([
    values,
    values.map((each) => each.length),
    [],
  ]);
});

it("'both' runs twice a firing, and the others once", () => {
  const callsOf = (when) => {
    let calls = 0;
    fold(eventMachine({ window, evictor: lib.deltaEvictor(1, () => (calls++, NaN), { when }) }), [1, end]);
    return calls;
  };
  expect(['before', 'after', 'both'].map(callsOf)).toEqual([1, 1, 2]);
});

it('deltaEvictor measures each element against the last to arrive', () => {
  expect(everyThird(lib.deltaEvictor(2, (each, last) => last - each)).values).toEqual([
    [2, 3],
    [5, 6],
  ]);
});

it('runs around the aggregate', () => {
  const evictor = { evictBefore: (all) => all.slice(1), evictAfter: (all) => all.slice(-1) };
  expect(everyThird(evictor, { aggregate: lib.meanOf((n) => n) }).values).toEqual([2.5, 5]);
});

it('a custom one sees values, timestamps and its window, and keeps the array it returns to itself', () => {
  const seen = [];
  const nothing = Object.freeze([]);
  const evictor = { evictAfter: (...args) => (seen.push(args), nothing) };
  fold(eventMachine({ window, evictor, allowedLateness: 5 }), [
    { key: 'k', at: 7 },
    watermark(999),
    { key: 'k', at: 8 },
  ]);
  const context = { key: 'k', window: { start: 0, end: 1000 }, watermark: 999, timeDomain: 'event' };
  expect(seen).toEqual([7, 8].map((at) => [[{ value: { key: 'k', at }, timestamp: at }], context]));
});

it('countEvictor holds few elements of a window that has not fired, which still counts them all as unfired', () => {
  const elements = Array.from({ length: 300 }, (_, index) => index);
  const options = { window, evictor: lib.countEvictor(3), limits: { bufferedElements: 70 } };
  expect(fold(eventMachine({ window, evictor: lib.countEvictor(0) }), [...elements.slice(0, 65), end]).dropped).toEqual(
    [],
  );
  expect(fold(eventMachine(options), [...elements, end]).values).toEqual([[297, 298, 299]]);
  expect(fold(eventMachine({ ...options, trigger: lib.neverTrigger() }), [...elements, end]).dropped[0].count).toBe(
    300,
  );
  expect(
    fold(eventMachine({ window, evictor: lib.countEvictor(3, { when: 'after' }) }), [...elements, end]).values,
  ).toEqual([elements]);
});

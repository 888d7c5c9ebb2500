import fc from 'fast-check';
import { expect, it } from 'vitest';
import { accumulate, mergedAtRandom, resultOf, seeded } from '../../testing/aggregates.js';
import { runs } from '../../testing/arbitraries.js';
import { end, eventMachine, fold, reloaded } from '../../testing/machine.js';
import { countDistinctOf, topOf, tumbling } from '../index.js';

const itself = (value) => value;
const ODD = ['__proto__', 'constructor', '', 1, '1', 1n, 0, -0, NaN, 'NaN', null, 'null', undefined, true];
const lists = fc.array(fc.oneof(fc.constantFrom(...ODD), fc.nat(60)), { maxLength: 300, size: 'max' });

function byRecounting(values, n) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const label = ({ value }) => `${value}\0${typeof value}`;
  return [...counts]
    .map(([value, count]) => ({ value, count }))
    .sort((a, b) => b.count - a.count || (label(a) < label(b) ? -1 : 1))
    .slice(0, n);
}

it('topOf and countDistinctOf equal a recount, merged in any order', () => {
  fc.assert(
    fc.property(lists, fc.integer({ min: 1, max: 80 }), fc.nat(), (values, n, seed) => {
      expect(mergedAtRandom(topOf(n, itself), values, seeded(seed))).toEqual(byRecounting(values, n));
      expect(mergedAtRandom(countDistinctOf(itself), values, seeded(seed))).toBe(new Set(values).size);
    }),
    runs(100),
  );
});

it('an accumulator and its clone can both go on', () => {
  const top = topOf(100, itself);
  fc.assert(
    fc.property(lists, lists, lists, (shared, left, right) => {
      const original = accumulate(top, shared);
      const clone = top.clone(original);
      for (const value of right) top.add(clone, value);
      for (const value of left) top.add(original, value);
      expect(top.result(original)).toEqual(byRecounting([...shared, ...left], 100));
      expect(top.result(clone)).toEqual(byRecounting([...shared, ...right], 100));
    }),
    runs(50),
  );
});

it('ties go by code units, not by locale or size', () => {
  const top = resultOf(topOf(9, itself), ['a', 9, 'é', 'B', 10, 'z', 'z']);
  expect(top.map(({ value }) => value)).toEqual(['z', 10, 9, 'B', 'a', 'é']);
});

it('values keep their types through a snapshot', () => {
  const machine = eventMachine({ window: tumbling(10), aggregate: topOf(20, (each) => each.n) });
  const elements = ODD.map((n) => ({ at: 1, n }));
  const { values } = fold(machine, [...elements, end], reloaded(machine, fold(machine, elements).state));
  expect(values).toEqual([byRecounting([...ODD, ...ODD], 20)]);
});

it('countDistinctOf compares objects by identity', () => {
  const objects = Array.from({ length: 40 }, () => ({}));
  expect(resultOf(countDistinctOf(itself), [...objects, ...objects])).toBe(40);
});

it('topOf refuses a bad n, and an object, which would only ever equal itself', () => {
  expect(() => topOf(0, itself)).toThrow('topOf: n is 0; use a whole number, 1 or more');
  expect(() => topOf(3, 'page')).toThrow('topOf: select is "page"; pass a function');
  expect(() => resultOf(topOf(3, itself), [{ id: 1 }])).toThrow(
    `topOf: an element's selected value is {"id":1}; return a primitive`,
  );
});

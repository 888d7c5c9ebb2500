import fc from 'fast-check';
import { expect, it } from 'vitest';
import { accumulate, mergedAtRandom, resultOf, seeded } from '../../testing/aggregates.js';
import { runs } from '../../testing/arbitraries.js';
import { end, eventMachine, fold, reloaded, thrownBy } from '../../testing/machine.js';
import { quantileOf, sliding } from '../index.js';

const itself = (value) => value;
const PERCENTS = Array.from({ length: 101 }, (_, percent) => percent);
const percentiles = quantileOf(
  PERCENTS.map((percent) => percent / 100),
  itself,
);

/** Whole percents keep the rank clear of rounding. */
function bySorting(values) {
  const sorted = new Float64Array(values).sort();
  return PERCENTS.map((percent) => sorted[Math.max(1, Math.ceil((percent * sorted.length) / 100)) - 1] + 0);
}

function expectNear(actual, values) {
  const tolerance = values.length > 128 ? 0.01 : 0;
  const expected = bySorting(values);
  const isOff = (value, at) => value !== actual[at] && !(Math.abs(actual[at] / value - 1) <= tolerance);
  expect(expected.filter(isOff)).toEqual([]);
  expect([actual[0], actual[100]]).toEqual([expected[0], expected[100]]);
}

const DATA = {
  uniform: (random) => random() * 1000,
  'long-tailed': (random) => 5 / (1 - random()) ** 2,
  negative: (random) => -Math.exp(random() * 10),
  constant: () => 42.5,
  'whole numbers around zero': (random) => Math.round(random() * 8 - 4),
  'every size and sign': (random) => (random() < 0.5 ? -1 : 1) * 10 ** (random() * 640 - 325),
  tiny: (random) => Math.floor(random() ** 2 * 4000) * Number.MIN_VALUE,
  huge: (random) => Number.MAX_VALUE * (0.96 + random() * 0.05),
};

it.each(Object.entries(DATA))('on %s data it is within one percent of a sort, merged in any order', (_name, draw) => {
  const sizes = fc.oneof(fc.integer({ min: 1, max: 130 }), fc.integer({ min: 127, max: 5000 }));
  fc.assert(
    fc.property(fc.nat(), sizes, (seed, length) => {
      const random = seeded(seed);
      const values = Array.from({ length }, () => draw(random));
      const unmerged = resultOf(percentiles, values);
      expectNear(unmerged, values);
      expect(mergedAtRandom(percentiles, values, random)).toEqual(unmerged);
    }),
    runs(25),
  );
});

it('is exact at 128 values, however close they lie', () => {
  const values = Array.from({ length: 128 }, (_, index) => 1000 + index / 100);
  expect(mergedAtRandom(percentiles, values, seeded(1))).toEqual(bySorting(values));
});

it('takes the rank that the decimal means', () => {
  expect(resultOf(percentiles, PERCENTS.slice(1))).toEqual([1, ...PERCENTS.slice(1)]);
  expect(resultOf(quantileOf(0.5, itself), [4, 1, 3, 2])).toBe(2);
});

it('holds no more for ten times the values', () => {
  const random = seeded(7);
  const numbersHeld = (length) =>
    Object.values(
      accumulate(
        percentiles,
        Array.from({ length }, () => 1000 ** random()),
      ),
    ).flat().length;
  expect(numbersHeld(200_000)).toBeLessThan(1.01 * numbersHeld(20_000));
});

it('skips missing values, and is NaN with none left', () => {
  const ends = quantileOf([1, 0], itself);
  expect(resultOf(ends, [null, 0, NaN, -3, undefined])).toEqual([0, -3]);
  expect(resultOf(ends, [null])).toEqual([NaN, NaN]);
});

it('gives each sliding window its own percentiles, across a restore', () => {
  const random = seeded(3);
  const elements = Array.from({ length: 900 }, (_, at) => ({ at, n: at % 299 ? random() * at : Infinity }));
  const aggregate = quantileOf(
    PERCENTS.map((percent) => percent / 100),
    (each) => each.n,
  );
  const machine = eventMachine({ window: sliding(450, 150), aggregate });
  const { state } = fold(machine, elements.slice(0, 500));
  const { panes } = fold(machine, [...elements.slice(500), end], reloaded(machine, state));
  expect(panes).toHaveLength(8);
  for (const { window, value } of panes) {
    expectNear(
      value,
      elements.slice(Math.max(0, window.start), window.end).map((each) => each.n),
    );
  }
});

it.each([95, -0.1, NaN, '0.5', undefined, [], [0.5, 99], [[0.5]]].map((q) => [q]))('refuses a q of %j', (q) => {
  expect(thrownBy(() => quantileOf(q, itself)).message).toMatch(/^quantileOf: q is .+; use a number from 0 to 1/);
});

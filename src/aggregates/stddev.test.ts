import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as lib from '../../operators/index.js';
import { runs } from '../../testing/arbitraries.js';
import { end, eventMachine, fold } from '../../testing/machine.js';

const n = (each) => each.n;

function deviationOf(values, options) {
  const machine = eventMachine({ window: lib.tumbling(10), aggregate: lib.stddevOf(n, options) });
  return fold(machine, [...values.map((value) => ({ at: 0, n: value })), end]).values[0];
}

it.each([0, 1e9, 1e15])('loses no digits to an offset of %d', (offset) => {
  const values = [4, 13, 7, 16].map((value) => offset + value);
  expect(deviationOf(values)).toBeCloseTo(Math.sqrt(22.5), 13);
  expect(deviationOf(values, { sample: true })).toBeCloseTo(Math.sqrt(30), 13);
});

it.each([
  ['equal values', [0.1, 0.1, 0.1], {}, 0],
  ['one value', [5], {}, 0],
  ['missing values beside others', [null, 1, NaN, 3, undefined], {}, 1],
  ['only missing values', [null], {}, NaN],
  ['a sample of one', [5], { sample: true }, NaN],
  ['an empty sample', [null], { sample: true }, NaN],
  ['an infinity alone', [Infinity], {}, NaN],
  ['an infinity after a number', [1, Infinity], {}, NaN],
])('of %s', (_name, values, options, expected) => {
  expect(deviationOf(values, options)).toBe(expected);
});

it('equals two passes over the values, where slices or sessions merge', () => {
  const elements = fc.array(fc.record({ at: fc.nat(40), n: fc.integer({ min: -50, max: 50 }) }), { minLength: 1 });
  const aggregate = lib.combine({ deviation: lib.stddevOf((each) => 1e12 + each.n) });
  fc.assert(
    fc.property(elements, fc.constantFrom(lib.sliding(15, 5), lib.session(4)), (given, window) => {
      const machine = eventMachine({ window, aggregate, watermark: lib.manualWatermarks() });
      for (const pane of fold(machine, [...given, end]).panes) {
        const values = given.filter(({ at }) => at >= pane.window.start && at < pane.window.end).map(n);
        const meanOf = (list) => list.reduce((a, b) => a + b) / list.length;
        const variance = meanOf(values.map((value) => (value - meanOf(values)) ** 2));
        expect(pane.value.deviation).toBeCloseTo(Math.sqrt(variance), 10);
      }
    }),
    runs(100),
  );
});

it('refuses bad options', () => {
  expect(() => lib.stddevOf(n, { sample: 'yes' })).toThrow('stddevOf: sample is "yes"; use true or false');
  expect(() => lib.stddevOf(n, { population: true })).toThrow('the options here are sample');
});

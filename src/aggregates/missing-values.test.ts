import { describe, expect, it, vi } from 'vitest';
import { end, eventMachine, fold } from '../../testing/machine.js';
import { piped } from '../../testing/subscription.js';
import * as lib from '../../operators/index.js';

const n = (each) => each.n;
const elementsOf = (values) => values.map((value) => ({ at: 7, n: value }));
const figures = lib.combine({
  all: lib.countOf(),
  sum: lib.sumOf(n),
  mean: lib.meanOf(n),
  min: lib.minOf(n),
  max: lib.maxOf(n),
  median: lib.quantileOf(0.5, n),
});

describe.each([
  ['tumbling windows', { window: lib.tumbling(10) }],
  ['shared slices', { window: lib.sliding(10, 5) }],
  ['sliding windows with a trigger', { window: lib.sliding(10, 5), trigger: lib.anyOf(lib.eventTimeTrigger()) }],
  ['sessions', { window: lib.session(5) }],
  ['an evictor', { window: lib.tumbling(10), evictor: lib.countEvictor(9) }],
])('with %s', (_name, options) => {
  const run = (aggregate, values, more) =>
    fold(eventMachine({ ...options, aggregate, ...more }), [...elementsOf(values), end]);

  it.each([NaN, null, undefined])('%s is skipped, and its element is still counted', (missing) => {
    const { panes, dropped } = run(figures, [missing, 10, missing, 20]);
    expect(panes[0]).toMatchObject({ count: 4, value: { all: 4, sum: 30, mean: 15, min: 10, max: 20, median: 10 } });
    expect(dropped).toEqual([]);
    const alone = (values) => ['sumOf', 'meanOf', 'minOf', 'maxOf'].map((name) => run(lib[name](n), values).values[0]);
    expect(alone([10, missing, 20])).toEqual([30, 15, 10, 20]);
    expect(alone([missing])).toEqual([0, NaN, NaN, NaN]);
  });

  it.each([
    ['maxOf', (held, each) => (each.n > held ? each.n : held), -5],
    ['minOf', (held, each) => Math.min(held, each.n), -7],
  ])("%s with an add of the user's starts from an infinity", (name, add, expected) => {
    const aggregate = { ...lib[name](n), add };
    expect(run(aggregate, [-5, -7]).values[0]).toBe(expected);
    expect(run(lib.combine({ aggregate }), [-5, -7]).values[0]).toEqual({ aggregate: expected });
  });

  it('a changed maxOf that still uses its own add gives NaN for no value', () => {
    const max = lib.maxOf(n);
    expect(run({ ...max, name: 'highest' }, [null]).values[0]).toBeNaN();
    expect(run({ ...max, add: (held, each) => max.add(held, each) }, [null]).values[0]).toBeNaN();
    expect(run(max, [-Infinity, null]).values[0]).toBe(-Infinity);
  });

  it.each(['x', '10', true, 5n, {}])('%o is invalid, and touches no window and no part', (invalid) => {
    expect(() => run(figures, [invalid])).toThrow(/the selected value is .+; return a number.+onInvalid: 'drop'/);
    const { panes, dropped } = run(figures, [10, invalid, 20], { onInvalid: 'drop' });
    expect(panes).toEqual(run(figures, [10, 20]).panes);
    expect(dropped).toMatchObject([{ reason: 'invalid', element: { n: invalid } }]);
    expect(run(lib.combine({ figures }), [invalid], { onInvalid: 'drop' }).panes).toEqual([]);
  });
});

it('a slice or session with only missing values spoils no merge', () => {
  const elements = [null, 4, null].map((value, index) => ({ at: [0, 10, 5][index], n: value }));
  for (const window of [lib.session(5), lib.sliding(15, 5)]) {
    const { values } = fold(eventMachine({ window, aggregate: figures }), [...elements, end]);
    expect(values).toContainEqual({ all: 3, sum: 4, mean: 4, min: 4, max: 4, median: 4 });
  }
});

it('an infinity is a value', () => {
  const machine = eventMachine({ window: lib.tumbling(10), aggregate: figures });
  expect(fold(machine, [...elementsOf([Infinity, null]), end]).values).toEqual([
    { all: 2, sum: Infinity, mean: Infinity, min: Infinity, max: Infinity, median: Infinity },
  ]);
});

it('add alone rejects a value before any part of a combine has changed', () => {
  const accumulator = figures.clone(figures.initial);
  expect(() => figures.add(accumulator, { n: 'x' }, 0)).toThrow('the selected value is "x"');
  expect(accumulator).toEqual(figures.initial);
});

it('flushOnError flushes what came before an invalid value', () => {
  const { source, values, errors } = piped(
    lib.windowByEventTime({ window: lib.sliding(10, 5), timestamp: (each) => each.at, flushOnError: true }),
    lib.withAggregate(lib.sumOf(n)),
  );
  for (const each of elementsOf([10, 'x'])) source.next(each);
  expect([values, errors[0].name]).toEqual([[10, 10], 'InvalidElementError']);
});

it('a value that another copy of the library rejects is invalid here too', async () => {
  vi.resetModules();
  const other = await import('./numeric.js');
  expect(other.sumOf).not.toBe(lib.sumOf);
  const aggregate = lib.combine({ all: lib.countOf(), sum: other.sumOf(n) });
  const machine = eventMachine({ window: lib.tumbling(10), aggregate, onInvalid: 'drop' });
  expect(fold(machine, [...elementsOf([10, 'x']), end]).values).toEqual([{ all: 1, sum: 10 }]);
});

it.each([
  ['in an object', () => lib.withAggregate({ count: lib.countOf(), sum: lib.sumOf(n) })],
  ['in an array', () => lib.withAggregate([lib.countOf(), lib.sumOf(n)])],
  ['as two arguments', () => lib.withAggregate(lib.countOf(), lib.sumOf(n))],
  ['for a machine', () => eventMachine({ window: lib.tumbling(10), aggregate: [lib.countOf(), lib.sumOf(n)] })],
  [
    'in two operators',
    () =>
      piped(
        lib.windowByProcessingTime({ window: lib.tumbling(10) }),
        lib.withAggregate(lib.countOf()),
        lib.withAggregate(lib.sumOf(n)),
      ),
  ],
])('two aggregates %s are sent to combine', (_name, build) => {
  expect(build).toThrow('name them in one combine({');
});

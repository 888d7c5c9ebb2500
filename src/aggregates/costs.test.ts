import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { deepFreeze, element, end, eventMachine, fold, reloaded } from '../../testing/machine.js';
import { piped } from '../../testing/subscription.js';
import * as lib from '../../operators/index.js';

const n = (each) => each.n;
const timestamp = (each) => each.at;
const upTo = (length) => Array.from({ length }, (_, index) => index);

function valuesOf(elements, options, ...operators) {
  const { source, values, errors } = piped(
    lib.windowByEventTime({ timestamp, onDropped() {}, ...options }),
    ...operators,
  );
  for (const each of elements) source.next(each);
  source.complete();
  expect(errors).toEqual([]);
  return values;
}

/** A distinct count that tallies how many values it touches. */
function metered() {
  const touch = (values) => ((aggregate.work += values.size), values);
  const aggregate = {
    work: 0,
    initial: new Set(),
    add: (seen, each) => (aggregate.work++, seen.add(each.n)),
    merge: (a, b) => (touch(b).forEach((value) => a.add(value)), a),
    clone: (seen) => new Set(touch(seen)),
    result: (seen) => seen.size,
    commutative: true,
  };
  return aggregate;
}

describe('a combine that fires at each element', () => {
  const elements = upTo(200).map((at) => ({ at, n: at }));
  const fired = (parts) =>
    valuesOf(
      elements,
      { window: lib.globalWindow() },
      lib.withTrigger(lib.countTrigger(1)),
      lib.withAggregate(lib.combine(parts)),
    );

  it('copies no part whose result is a primitive', () => {
    const users = metered();
    fired({ inner: lib.combine({ users }), list: lib.folding([], (list) => list) });
    expect(users.work).toBe(elements.length);
  });

  it('never changes a value that it has emitted', () => {
    const values = fired({
      top: lib.topOf(1, () => 'x'),
      ends: lib.quantileOf([0, 1], n),
      inner: lib.combine({ list: lib.folding([], (list, each) => (list.push(each.n), list)) }),
      tally: { ...lib.topOf(1, () => 'x'), result: (tally) => tally.counts },
    });
    expect(values).toEqual(
      upTo(200).map((at) => ({
        top: [{ value: 'x', count: at + 1 }],
        ends: [0, at],
        inner: { list: upTo(at + 1) },
        tally: [at + 1],
      })),
    );
  });
});

it('bridging sessions from the newest on moves each value about once, and keeps order where it matters', () => {
  const times = [...upTo(300).map((index) => 10 * index), ...upTo(299).map((index) => 2985 - 10 * index)];
  const elements = times.map((at) => ({ at, n: at }));
  const users = metered();
  const first = lib.reducing((a) => a);
  const options = { window: lib.session(6), watermark: lib.manualWatermarks() };
  expect(valuesOf(elements, options, lib.withAggregate(lib.combine({ users, first })))).toEqual([
    { users: 599, first: elements[0] },
  ]);
  expect(users.work).toBeLessThan(2 * elements.length);
});

describe('stragglers in shared slices', () => {
  it('cost a few passes over each window, however many slices they change', () => {
    const times = upTo(80).flatMap((slide) => upTo(40).map((lag) => 10 * (slide - lag)));
    const elements = times.map((at, index) => ({ at, n: index }));
    const users = metered();
    const counts = valuesOf(elements, { window: lib.sliding(400, 10) }, lib.withAggregate(users));
    expect(users.work).toBeLessThan(7 * counts.reduce((sum, count) => sum + count));
  });

  /** Its merge takes over the lists of its second argument, as it may. */
  const adopting = {
    initial: {},
    add: (lists, each) => ((lists[each.at % 3] ??= []).push(each.at), lists),
    merge(a, b) {
      for (const [name, list] of Object.entries(b)) {
        if (a[name]) a[name].push(...list);
        else a[name] = list;
      }
      return a;
    },
    clone: (lists) => structuredClone(lists),
    result: (lists) => Object.values(lists).flat().sort(),
    commutative: true,
  };
  const arrivals = fc
    .array(fc.tuple(fc.nat(25), fc.nat(40)), { maxLength: 80, size: 'max' })
    .map((pairs) => pairs.map(([lag, value], index) => ({ at: index - (lag % 2) * lag, n: value / 7 })));
  const options = { window: lib.sliding(25, 2), watermark: lib.boundedOutOfOrderness(0) };

  it('give what windows of their own would', () => {
    const aggregate = lib.combine({
      adopting,
      top: lib.topOf(3, n),
      median: lib.quantileOf(0.5, n),
      users: lib.countDistinctOf(n),
    });
    fc.assert(
      fc.property(arrivals, (elements) => {
        const plain = valuesOf(elements, options, lib.withAggregate({ ...aggregate, commutative: false }));
        expect(valuesOf(elements, options, lib.withAggregate(aggregate))).toEqual(plain);
      }),
      runs(60),
    );
  });

  it.each([lib.sumOf(n), lib.combine({ sum: lib.sumOf(n) })])('round $name the same after a restore', (aggregate) => {
    const machine = eventMachine({ ...options, aggregate });
    fc.assert(
      fc.property(arrivals, (elements) => {
        let state = machine.initial;
        const restored = [...elements.map((each) => element(each)), end].flatMap((event) => {
          const step = fold(machine, [event], deepFreeze(reloaded(machine, state)));
          state = step.state;
          return step.values;
        });
        expect(restored).toEqual(valuesOf(elements, options, lib.withAggregate(aggregate)));
      }),
      runs(30),
    );
  });
});

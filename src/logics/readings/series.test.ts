import fc from 'fast-check';
import { Subject } from 'rxjs';
import { expect, it } from 'vitest';
import * as lib from '../../../operators/index.js';
import { runs } from '../../../testing/arbitraries.js';
import { key, timestamp } from '../../../testing/machine.js';
import { rounded, scenarios, setUp } from '../../../testing/readings.js';
import { fakeHost, piped } from '../../../testing/subscription.js';

const valueOf = ({ value }) => value;

function chart(window, aggregate, options, { scheduler = fakeHost(0), before = [], after = [], ...more } = {}) {
  const dropped = [];
  const windows = lib.windowByEventTime({
    window,
    timestamp,
    key,
    scheduler,
    onDropped: (each) => dropped.push(each),
    ...more,
  });
  const seen = piped(windows, ...before, lib.withAggregate(aggregate), ...after, lib.toSeries(options));
  return Object.assign(seen, { scheduler, dropped, rowOf: () => seen.panes.at(-1).rows[0]?.values });
}

const ORDERS = {
  any: (readings) => readings,
  'newest first': (readings) => readings.toSorted((a, b) => b.at - a.at),
  'nearly sorted': (readings) => readings.toSorted((a, b) => a.at + a.delay - (b.at + b.delay)),
};

it('each series equals a recount up to now, in any order and through a restart', () => {
  const extras = fc.record({
    order: fc.constantFrom(...Object.keys(ORDERS)),
    last: fc.integer({ min: 1, max: 40 }),
    scroll: fc.boolean(),
    cut: fc.nat(30),
  });
  fc.assert(
    fc.property(scenarios, extras, (scenario, { order, last, scroll, cut }) => {
      const { window, aggregate, readings, unit, recount } = setUp(scenario);
      // A clock that is past every reading, so that none is taken for a wrong timestamp.
      const scheduler = fakeHost(1e13);
      const on = new Subject();
      let text = null;
      const start = () => {
        const after = [lib.withSnapshots({ on, restore: text, save: (saved) => (text = saved) })];
        return chart(window, aggregate, { last: last * unit, every: unit, scroll, clock: false }, { scheduler, after });
      };
      let view = start();
      const received = [];
      ORDERS[order](readings).forEach((reading, index) => {
        if (index === cut) {
          on.next();
          view.subscription.unsubscribe();
          view = start();
        }
        received.push(reading);
        view.source.next(reading);
        if (reading.delay % (2 * unit)) return;
        scheduler.pass(unit + reading.delay);
        const { now, windows, rows } = view.panes.at(-1);
        // The recount goes by whole units, and the first series after a quiet spell does not.
        if (now % unit) return;
        const expected = ['a', 'b']
          .map((name) => ({
            key: name,
            values: windows.map((each) => recount(received, name, each, now)?.value ?? null),
          }))
          .filter(({ values }) => values.some((value) => value !== null));
        expect(rounded(rows.toSorted((a, b) => a.key.localeCompare(b.key)))).toEqual(rounded(expected));
      });
      expect(view.errors).toEqual([]);
    }),
    runs(150),
  );
});

it('a series grows while a value is in force, stops at maxGap, scrolls out, and then holds no timer', () => {
  const aggregate = lib.integralOf(valueOf, { per: '1s', maxGap: '15s' });
  const { source, scheduler, panes, rowOf } = chart(lib.tumbling('10s'), aggregate, { last: '30s', every: 50 });
  source.next({ at: 0, value: 2 });
  scheduler.pass(4000);
  expect(rowOf()).toEqual([null, null, 8]);
  scheduler.pass(8000);
  expect(rowOf()).toEqual([null, 20, 4]);
  scheduler.pass(3000);
  const { length } = panes;
  scheduler.pass(4999);
  expect(rowOf()).toEqual([null, 20, 10]);
  expect(panes).toHaveLength(length);
  scheduler.pass(10_001);
  expect(rowOf()).toEqual([10, null, null]);
  scheduler.pass(10_000);
  expect(rowOf()).toBeUndefined();
  expect(scheduler.timers.size).toBe(0);
});

it('by the clock, an old reading has been in force since, for at most maxGap', () => {
  const aggregate = lib.integralOf(valueOf, { per: '1s', maxGap: '25s' });
  const { source, scheduler, rowOf } = chart(
    lib.tumbling('10s'),
    aggregate,
    { last: '20s', clock: true },
    { scheduler: fakeHost(100_000) },
  );
  source.next({ at: 80_000, value: 2 });
  scheduler.pass(9000);
  expect(rowOf()).toEqual([20, 10]);
});

it('a reading from before the view counts, and is late only if it cannot reach it', () => {
  const aggregate = lib.timeWeightedMeanOf(valueOf, { maxGap: 50 });
  const { source, scheduler, dropped, rowOf } = chart(lib.tumbling(10), aggregate, { last: 20, scroll: false });
  source.next({ at: 105, value: 1 });
  scheduler.pass(1000);
  source.next({ at: 60, value: 7 });
  source.next({ at: 40, value: 9 });
  scheduler.pass(1000);
  expect(rowOf()).toEqual([7, 7]);
  expect(dropped).toMatchObject([{ reason: 'late', timestamp: 40 }]);
});

it('keys, fill and withDistinct work as with any aggregate', () => {
  const options = { last: 40, scroll: false, keys: ['silent'], fill: (previous) => previous ?? -1 };
  const before = [lib.withDistinct(valueOf)];
  const { source, panes } = chart(lib.tumbling(10), lib.increaseOf(valueOf, { maxGap: 10 }), options, { before });
  for (const [at, value] of [
    [10, 1],
    [15, 5],
    [16, 1],
    [32, 6],
    [35, 8],
  ])
    source.next({ key: 'a', at, value });
  source.complete();
  expect(panes.at(-1).rows).toEqual([
    { key: 'silent', values: [-1, -1, -1, -1] },
    { key: 'a', values: [-1, 4, 4, 2] },
  ]);
});

it('a replay that is never drawn keeps only what can reach the view', () => {
  const aggregate = lib.integralOf(valueOf, { per: 1, maxGap: 10 });
  const { source, errors, rowOf } = chart(
    lib.tumbling(10),
    aggregate,
    { last: 20, scroll: false },
    { limits: { bufferedElements: 200 }, key: undefined },
  );
  for (let at = 0; at <= 5005; at++) source.next({ at, value: 1 });
  source.complete();
  expect(errors).toEqual([]);
  expect(rowOf()).toEqual([10, 5]);
});

it('a window of thousands of readings is not added up anew for each series, and still takes those that are late', () => {
  const SIZE = 6000;
  let steps = 0;
  const isRestart = (before, after) => (steps++, after < before);
  const aggregate = lib.increaseOf(valueOf, { maxGap: SIZE, isRestart });
  const options = { last: 2 * SIZE, every: 1, scroll: false };
  const { source, scheduler, panes } = chart(lib.tumbling(SIZE), aggregate, options);
  const late = new Set();
  for (let at = 0; at < 5 * SIZE; at += 2) {
    source.next({ at, value: at });
    if (at % 50) continue;
    // A zero among the readings is a restart, after which the whole counter counts again.
    if (at > 700 && at % 250 === 0) {
      source.next({ at: at - 699, value: 0 });
      late.add(at - 699);
    }
    scheduler.pass(1);
    const { windows, rows } = panes.at(-1);
    const recount = ({ start, end }) =>
      [...late].reduce((sum, time) => sum + (start <= time && time < end ? time - 1 : 0), Math.min(end, at) - start);
    expect(rows[0].values.map((value) => value || 0)).toEqual(windows.map((w) => (w.start < 0 ? 0 : recount(w))));
  }
  expect(steps / panes.length).toBeLessThan(SIZE / 10);
});

it('readings that a fast clock stamped do not come into view when the true time gets there', () => {
  const DAY = 86_400_000;
  let text = null;
  function visit(scheduler) {
    return piped(
      lib.windowByProcessingTime({ window: lib.tumbling('1m'), scheduler }),
      lib.withAggregate(lib.integralOf((watts) => watts, { per: '1s', maxGap: '5s' })),
      lib.withSnapshots({ every: 0, save: (saved) => (text = saved), restore: text }),
      lib.toSeries(),
    );
  }
  const fast = visit(fakeHost(DAY));
  fast.source.next(100);
  fast.subscription.unsubscribe();
  expect(text).toContain('tracks');
  const scheduler = fakeHost(0);
  const { source, panes } = visit(scheduler);
  scheduler.pass(DAY + 10_000);
  source.next(3);
  scheduler.pass(9000);
  expect(panes.at(-1).rows[0].values).toEqual([15]);
});

it('in processing time, a value is in force from its arrival', () => {
  const scheduler = fakeHost(0);
  const { source, panes } = piped(
    lib.windowByProcessingTime({ window: lib.tumbling('1m'), scheduler }),
    lib.withAggregate(lib.integralOf((watts) => watts, { per: '1s', maxGap: '5s' })),
    lib.toSeries(),
  );
  source.next(3);
  scheduler.pass(9000);
  expect(panes.at(-1).rows[0].values).toEqual([15]);
});

import fc from 'fast-check';
import { BehaviorSubject, NEVER, Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import * as lib from '../../../operators/index.js';
import { runs } from '../../../testing/arbitraries.js';
import {
  deepFreeze,
  end,
  eventMachine,
  flush,
  fold,
  key,
  reloaded,
  timestamp,
  watermark,
} from '../../../testing/machine.js';
import { rounded, scenarios, setUp, stepsOf } from '../../../testing/readings.js';
import { fakeHost, piped } from '../../../testing/subscription.js';

const valueOf = ({ value }) => value;
const at = (time, value, name = 'a') => ({ at: time, value, key: name });
const mean = (maxGap) => lib.timeWeightedMeanOf(valueOf, { maxGap });
const integral = (maxGap) => lib.integralOf(valueOf, { per: 1, maxGap });
const increase = (maxGap, more) => lib.increaseOf(valueOf, { maxGap, ...more });
const machineOf = (aggregate, more) => eventMachine({ window: lib.tumbling(10), aggregate, ...more });
const brief = (panes) => panes.map(({ key: name, window, value }) => `${name}@${window.start}: ${value}`);
const byKeyAndWindow = (a, b) => a.key.localeCompare(b.key) || a.window.end - b.window.end;
const inArrivalOrder = (readings) => readings.toSorted((a, b) => a.at + a.delay - (b.at + b.delay));

describe('the panes of readings', () => {
  it('equal a recount under disorder, through a restart, and leave each state as it was', () => {
    fc.assert(
      fc.property(scenarios, fc.nat(), fc.boolean(), fc.nat(12), (scenario, cut, breaksTies, span) => {
        const { window, windows, aggregate, readings, unit, recount } = setUp(scenario);
        const machine = eventMachine({
          window,
          aggregate,
          watermark: lib.boundedOutOfOrderness(6 * unit),
          order: breaksTies && { thenBy: ({ id }) => id },
          emptyWindows: span ? { for: span * unit, fill: (previous) => previous } : undefined,
        });
        const events = [...inArrivalOrder(readings), end];
        const before = fold(machine, events.slice(0, cut % events.length));
        const rest = events.slice(cut % events.length);
        const after = fold(machine, rest, reloaded(machine, deepFreeze(before.state)));
        expect(after.panes).toEqual(fold(machine, rest, before.state).panes);

        const newest = Math.max(...readings.map(timestamp));
        const expected = ['a', 'b'].flatMap((name) => {
          let [lastEnd, previous] = [-Infinity];
          return windows.flatMap((each) => {
            const isFilled = each.end <= lastEnd + span * unit && each.start <= newest;
            const found =
              recount(breaksTies ? readings : inArrivalOrder(readings), name, each, newest) ??
              (isFilled && { count: 0, value: previous });
            if (!found) return [];
            if (found.count) lastEnd = each.end;
            previous = found.value;
            return [{ key: name, window: each, ...found }];
          });
        });
        const panes = [...before.panes, ...after.panes].sort((a, b) => a.key.localeCompare(b.key));
        expect(rounded(panes)).toMatchObject(rounded(expected));
        expect([...before.dropped, ...after.dropped]).toEqual([]);
        expect(after.state).toMatchObject({ open: 0, buffered: 0, event: { alarms: undefined } });
      }),
      runs(300),
    );
  });

  it('are the same from the operators, restarted from a snapshot, and from panesOf', () =>
    fc.assert(
      fc.asyncProperty(scenarios, fc.nat(), async (scenario, cut) => {
        const { window, aggregate, readings, unit } = setUp(scenario);
        const options = { window, timestamp, key, watermark: lib.boundedOutOfOrderness(6 * unit) };
        const arriving = inArrivalOrder(readings);
        const machine = eventMachine({ ...options, aggregate });
        const { panes } = fold(machine, [...arriving, end]);

        let text = null;
        const on = new Subject();
        const start = () =>
          piped(
            lib.windowByEventTime(options),
            lib.withAggregate(aggregate),
            lib.withSnapshots({ on, restore: text, save: (saved) => (text = saved) }),
          );
        const first = start();
        for (const each of arriving.slice(0, cut % arriving.length)) first.source.next(each);
        on.next();
        first.subscription.unsubscribe();
        const second = start();
        for (const each of arriving.slice(cut % arriving.length)) second.source.next(each);
        second.source.complete();
        expect([...first.panes, ...second.panes]).toEqual(panes);

        const iterated = [];
        for await (const pane of lib.panesOf(machine, arriving)) iterated.push(pane);
        expect(iterated).toEqual(panes);
      }),
      runs(60),
    ));

  it("add up to a counter's whole increase", () => {
    fc.assert(
      fc.property(scenarios, fc.constantFrom('tumbling(5)', 'two local hours'), (scenario, name) => {
        const { window, readings, unit } = setUp({ ...scenario, window: name });
        const machine = eventMachine({ window, key: undefined, aggregate: increase(100 * unit) });
        const total = fold(machine, [...readings, end]).values.reduce((sum, each) => sum + (each || 0), 0);
        const steps = stepsOf(
          readings.toSorted((a, b) => a.at - b.at),
          Infinity,
        );
        expect(total).toBeCloseTo(
          steps.reduce((sum, { size }) => sum + size, 0),
          8,
        );
      }),
      runs(100),
    );
  });

  it('give a kettle that ran for three minutes 100 Wh, once', () => {
    const machine = machineOf(lib.integralOf(valueOf, { per: '1h', maxGap: '2h' }), { window: lib.tumbling('1h') });
    const minutes = [at(0, 0), at(10, 2000), at(13, 0), at(130, 0)].map((each) => ({ ...each, at: each.at * 60_000 }));
    expect(fold(machine, [...minutes, end]).panes).toMatchObject([
      { value: 100, count: 3, timing: 'onTime', isFinal: true },
      { value: 0, count: 0 },
      { value: 0, count: 1 },
    ]);
  });

  it.each([
    ['passes over a missing value', [100, null, 110], {}, 10],
    ['takes jitter for no restart', [100, 99, 110], {}, 10],
    ['counts from zero after a restart', [100, 4, 10], {}, 10],
    ['asks isRestart', [100, 99, 110], { isRestart: (before, after) => after < before }, 110],
  ])('increaseOf %s', (_name, values, options, expected) => {
    const readings = values.map((value, time) => at(time, value));
    expect(fold(machineOf(increase(5, options)), [...readings, end]).values).toEqual([expected]);
  });

  it('keep the snapshot of a key the same size, however many readings its window has', () => {
    const machine = machineOf(lib.combine({ mean: mean(9), increase: increase(9) }), { window: lib.tumbling(1e6) });
    const sizeAfter = (length) =>
      lib.encodeSnapshot(
        machine,
        fold(machine, [...Array.from({ length }, (_, n) => at(n, 1)), watermark(length)]).state,
      ).length;
    expect(sizeAfter(900) - sizeAfter(200)).toBeLessThan(10);
  });

  it('pass over a gap that no step bridges in a few moves', () => {
    const machine = machineOf(increase('7d'), { window: lib.tumbling(1) });
    expect(brief(fold(machine, [at(0, 1), at(1e12, 2), end]).panes)).toEqual(['a@0: NaN', 'a@1000000000000: NaN']);
  });

  it('leave out repeats under distinctBy', () => {
    const machine = machineOf(lib.combine({ all: lib.countOf(), rise: increase(9) }), { distinctBy: valueOf });
    expect(fold(machine, [at(0, 50), at(5, 70), at(0, 50), at(6, 50), end]).values).toEqual([{ all: 2, rise: 20 }]);
  });

  it('take a replaced result, and say so if add was replaced', () => {
    const wh = integral(9);
    const kwh = { ...wh, result: (measured) => wh.result(measured) / 1000 };
    expect(fold(machineOf(kwh), [at(0, 500), at(4, 0), end]).values).toEqual([2]);
    const wrapped = { ...wh, add: (...given) => wh.add(...given) };
    expect(() => fold(machineOf(wrapped), [at(0, 500), end])).toThrow('use it with its own add');
  });
});

describe('when a pane comes', () => {
  it("a counter's waits for its key's next reading, at most maxGap, and holds up no other key", () => {
    const events = [at(0, 0), at(0, 0, 'b'), at(5, 5), at(12, 24, 'b'), watermark(12), watermark(24), watermark(25)];
    const { steps } = fold(machineOf(increase(20)), events);
    expect(steps.slice(4).map(({ emissions }) => brief(emissions))).toEqual([['b@0: 20'], [], ['a@0: 5']]);
  });

  it('a value stays in force up to the watermark at the end of input, and no further', () => {
    expect(brief(fold(machineOf(integral(100)), [at(5, 2), watermark(23), end]).panes)).toEqual([
      'a@0: 10',
      'a@10: 20',
      'a@20: 6',
    ]);
  });

  function live(aggregate, more) {
    const scheduler = fakeHost(0);
    const dropped = [];
    const options = {
      window: lib.tumbling(1000),
      timestamp,
      key,
      scheduler,
      onDropped: (each) => dropped.push(each),
      ...more,
    };
    const watermarking = { watermark: lib.boundedOutOfOrderness(100, { idleAfter: 200 }) };
    return Object.assign(piped(lib.windowByEventTime({ ...options, ...watermarking }), lib.withAggregate(aggregate)), {
      scheduler,
      dropped,
    });
  }

  it("a quiet sensor's comes on time under idleAfter, until maxGap, and then no timer is held", () => {
    const { source, scheduler, values } = live(integral(2500));
    source.next(at(0, 2));
    scheduler.pass(1099);
    expect(values).toEqual([]);
    scheduler.pass(1);
    expect(values).toEqual([2000]);
    scheduler.pass(2000);
    expect(values).toEqual([2000, 2000, 1000]);
    expect(scheduler.timers.size).toBe(0);
  });

  it('none comes while holdWhile holds, so that a backlog still counts', () => {
    const holdWhile = new BehaviorSubject(false);
    const { source, scheduler, values } = live(integral(5000), { holdWhile });
    source.next(at(0, 2));
    holdWhile.next(true);
    scheduler.pass(3000);
    source.next(at(500, 0));
    holdWhile.next(false);
    scheduler.pass(1000);
    expect(values).toEqual([1000]);
  });

  it('at an unsubscribe, the readings of a pane that waits are reported', () => {
    const { source, scheduler, subscription, dropped } = live(increase('1h'));
    source.next(at(0, 2));
    source.next(at(1, 3));
    scheduler.pass(5000);
    subscription.unsubscribe();
    expect(dropped).toEqual([{ reason: 'unfired', key: 'a', window: { start: 0, end: 1000 }, count: 2 }]);
  });

  it('flushOnError emits what is known, and nothing is reported lost', () => {
    const { source, panes, dropped } = live(lib.combine({ rise: increase('1h'), area: integral('1h') }), {
      flushOnError: true,
    });
    for (const each of [at(0, 2), at(10, 3), at(1000, 1, 'b'), at(1500, 4, 'b')]) source.next(each);
    source.error(new Error('down'));
    expect(panes).toMatchObject([
      { key: 'a', timing: 'early', value: { rise: 1, area: 2990 } },
      { key: 'b', timing: 'early', value: { rise: 3, area: 500 } },
    ]);
    expect(dropped).toEqual([]);
  });

  it('a flush takes nothing from the last pane', () => {
    const events = [at(0, 0), at(5, 5), watermark(6), flush, watermark(12), flush, at(15, 15), end];
    expect(fold(machineOf(increase(20)), events).panes.sort(byKeyAndWindow)).toMatchObject([
      { value: 5, index: 0, isFinal: false },
      { value: 10, index: 1, isFinal: true },
      { value: 5, index: 0, isFinal: true },
    ]);
  });
});

describe('readings refuse', () => {
  const pipeOf =
    (options, ...between) =>
    () =>
      NEVER.pipe(
        lib.windowByEventTime({ window: lib.tumbling(10), timestamp, ...options }),
        ...between,
        lib.withAggregate(lib.combine({ mean: mean(5) })),
      );

  it.each([
    [() => lib.timeWeightedMeanOf(valueOf), 'timeWeightedMeanOf: maxGap is undefined; give the longest time'],
    [() => mean(Infinity), 'maxGap is Infinity; give the longest time'],
    [() => mean(0), 'maxGap is 0; use 1 ms or more'],
    [() => lib.integralOf(valueOf, { maxGap: 5 }), 'integralOf: per is undefined; give the unit of time'],
    [() => increase(5, { isRestart: true }), 'increaseOf: isRestart is true; pass a function'],
    [() => increase(5, { per: '1h' }), 'the options here are maxGap, isRestart'],
    [pipeOf({}, lib.withTrigger(lib.countTrigger(2))), /the trigger is "countTrigger.*use toSeries/],
    [pipeOf({}, lib.withEvictor(lib.countEvictor(2))), 'remove the evictor'],
    [pipeOf({ window: lib.session(5) }), 'use tumbling, sliding or calendar windows'],
    [pipeOf({ allowedLateness: 5 }), 'allowedLateness is 5'],
    [pipeOf({ flushOn: NEVER }), 'flushOn would miss'],
    [() => machineOf(mean(5), { trigger: lib.eventTimeTrigger() }), 'the trigger is'],
    [
      () => lib.createWindowMachine({ timeDomain: 'processing', window: lib.tumbling(5), aggregate: mean(5) }),
      'use windowByEventTime',
    ],
    [() => fold(machineOf(mean(5)), [at(0, '5')]), 'timeWeightedMeanOf: the selected value is "5"'],
  ])('a mistake, with its cure (%#)', (action, message) => {
    expect(action).toThrow(message);
  });
});

import { concatMap, from, interval, map, of, Subject, take, timer } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { describe, expect, it } from 'vitest';
import * as lib from '../operators/index.js';
import { fakeHost, piped, record } from '../testing/subscription.js';

const marbles = (test) => new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(test);
const counts = map((pane) => String(pane.count));
const batches = (trigger, options) => (source) =>
  source.pipe(lib.windowByProcessingTime({ window: lib.globalWindow(), ...options }), lib.withTrigger(trigger), counts);
const byTime = (options) => lib.windowByEventTime({ window: lib.tumbling(100), timestamp: Number, ...options });
const total = (panes) => panes.reduce((sum, pane) => sum + pane.value, 0);
const paced = (times, pause) => from(times).pipe(concatMap((time) => timer(pause).pipe(map(() => time))));

describe('triggers that combine', () => {
  it('a count firing cancels its timeout, and completion emits the waiting batch', () => {
    marbles(({ expectObservable }) => {
      const panes = interval(10).pipe(take(14), batches(lib.countOrTimeoutTrigger(3, 45)));
      expectObservable(panes).toBe('30ms 3 29ms 3 29ms 3 29ms 3 19ms (2|)');
    });
  });

  it('a quiet gap with a maximum wait emits once per maximum on a source that never pauses', () => {
    marbles(({ cold, expectObservable }) => {
      const trigger = lib.purgingTrigger(lib.anyOf(lib.delayTrigger(3, { after: 'last' }), lib.delayTrigger(6)));
      const source = cold('  a-a-a-a-a-a-a-a-a-a------');
      const expected = '     ------3-----3-----3--1---';
      expectObservable(source.pipe(batches(trigger))).toBe(expected);
    });
  });

  it('allOf(eventTimeTrigger(), countTrigger(5)) emits only windows that have five elements', () => {
    const unfired = [];
    const times = [1, 2, 3, 4, 5, 101, 102, 103, 104, 201, 202, 203, 204, 205, 206, 207];
    const trigger = lib.withTrigger(lib.allOf(lib.eventTimeTrigger(), lib.countTrigger(5)));
    const { panes } = record(from(times).pipe(byTime({ onDropped: (drop) => unfired.push(drop.count) }), trigger));
    expect([panes.map((pane) => `${pane.count} ${pane.timing}`), unfired]).toEqual([['5 onTime', '7 onTime'], [4]]);
  });
});

it('when a late element bridges two emitted sessions, scanWindows counts nothing twice', () => {
  const windows = byTime({ window: lib.session(10), allowedLateness: 100 });
  const views = record(of(0, 1, 18, 50, 9).pipe(windows, lib.withAggregate(lib.countOf()), lib.scanWindows())).panes;
  expect(views.map(total)).toEqual([2, 3, 4, 5]);
  expect(views[2]).toMatchObject([
    {
      window: { start: 0, end: 28 },
      replaces: [
        { start: 0, end: 11 },
        { start: 18, end: 28 },
      ],
    },
  ]);
});

describe('time that keeps moving', () => {
  const watermark = lib.boundedOutOfOrderness(0, { idleAfter: 20 });

  it('one element and then silence closes its window, after which nothing is scheduled', () => {
    const scheduler = fakeHost(5000);
    const { source, values } = piped(byTime({ watermark, scheduler }));
    source.next(50);
    scheduler.pass(1000);
    expect([values, scheduler.delays, scheduler.timers.size]).toEqual([[[50]], [50], 0]);
  });

  it('old data that is still flowing is not cut short', () => {
    marbles(({ expectObservable }) => {
      const times = [90, 91, 92, 93, 94, 95, 96, 97, 98];
      expectObservable(paced(times, 19).pipe(byTime({ watermark }), counts)).toBe('171ms (9|)');
    });
  });

  it('without idleAfter, a fast and a slow replay give the same panes', () => {
    const replay = (pause) =>
      marbles(() => record(paced([5, 120, 60, 250, 180, 420], pause).pipe(byTime({ allowedLateness: 99 })))).panes;
    expect(replay(86_400_000)).toEqual(replay(0));
    expect(replay(0)).toHaveLength(6);
  });

  it('with maxAhead, one element two hours ahead is reported and the next ten are on time', () => {
    const dropped = [];
    const options = {
      scheduler: fakeHost(50),
      watermark: lib.boundedOutOfOrderness(0, { maxAhead: '1m' }),
      onDropped: (drop) => dropped.push(drop.reason),
    };
    const { panes } = record(of(7_200_050, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49).pipe(byTime(options)));
    expect([dropped, panes]).toMatchObject([['tooFarAhead'], [{ count: 10, timing: 'onTime' }]]);
  });

  it('outside watermarks alone move time, unless a strategy is given too', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('-a-b-----', { a: 5, b: 150 });
      const watermarks = cold('-----w-x-', { w: 99, x: new Date(199) });
      expectObservable(source.pipe(byTime({ watermarks }), counts)).toBe('-----1-1');
      expectObservable(source.pipe(byTime({ watermarks, watermark: lib.boundedOutOfOrderness(0) }), counts)).toBe(
        '---1---1',
      );
    });
  });
});

it('one-minute windows rolled up into five-minute ones lose nothing', () => {
  const times = Array.from({ length: 200 }, (_, index) => index * 5000 - (index % 4) * 6000 + 20_000);
  const dropped = [];
  const onDropped = (drop) => dropped.push(drop);
  const { panes } = record(
    from(times).pipe(
      byTime({
        window: lib.tumbling('1m'),
        key: (time) => time % 3,
        watermark: lib.boundedOutOfOrderness('20s'),
        onDropped,
      }),
      lib.withAggregate(lib.countOf()),
      lib.windowByEventTime({ window: lib.tumbling('5m'), timestamp: (pane) => pane.window.end - 1, onDropped }),
      lib.withAggregate(lib.sumOf((pane) => pane.value)),
    ),
  );
  const direct = panes.map(({ window }) => times.filter((time) => time >= window.start && time < window.end).length);
  expect([panes.map((pane) => pane.value), total(panes), dropped]).toEqual([direct, 200, []]);
});

describe('flushOn', () => {
  it('emits synchronously, and a second signal emits nothing new', () => {
    const flushOn = new Subject();
    const { source, values } = piped(byTime({ flushOn }));
    source.next(1);
    flushOn.next();
    expect(values).toEqual([[1]]);
    flushOn.next();
    expect(values).toEqual([[1]]);
  });

  it('ends a batch: the next element starts a new count and a new timeout', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold(' aa--a-a-------aa-aaa');
      const flushOn = cold('--f-------------f---');
      const expected = '    --2------2------2--3';
      expectObservable(source.pipe(batches(lib.countOrTimeoutTrigger(3, 5), { flushOn }))).toBe(expected);
    });
  });
});

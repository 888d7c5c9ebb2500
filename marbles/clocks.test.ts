import { concatMap, from, lastValueFrom, map, NEVER, of, Subject, timer, toArray } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as lib from '../operators/index.js';
import { bounds } from '../testing/machine.js';
import { fakeHost, piped, record } from '../testing/subscription.js';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

function onHost(start, window, ...operators) {
  const host = fakeHost(start);
  return Object.assign(
    piped(lib.windowByProcessingTime({ window, key: (value) => value[1], scheduler: host }), ...operators),
    { host },
  );
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('the host timer', () => {
  it('is one, for the earliest deadline, and none while no window is open', () => {
    const { source, host, values } = onHost(
      0,
      lib.session((value) => Number(value[0]) * 10),
    );
    expect(host.timers.size).toBe(0);
    ['5a', '2b', '9c', '2d'].forEach((value) => source.next(value));
    host.pass(1000);
    expect([values.flat(), host.delays, host.mostTimers, host.timers.size]).toEqual([
      ['2b', '2d', '5a', '9c'],
      [50, 20, 30, 40],
      1,
      0,
    ]);
  });

  it('goes when a count ends the last batch', () => {
    const { source, host } = onHost(0, lib.globalWindow(), lib.withTrigger(lib.countOrTimeoutTrigger(2, '1h')));
    ['a', 'b'].forEach((value) => source.next(value));
    expect([host.delays, host.timers.size]).toEqual([[HOUR], 0]);
  });

  it('fires a 30-day window on day 30, with no delay that a host cannot take', () => {
    const { source, host, values } = onHost(0, lib.tumbling('30d'));
    source.next('a');
    host.pass(30 * DAY - 1);
    expect(values).toEqual([]);
    host.pass(1);
    expect([values, host.delays]).toEqual([[['a']], [2 ** 31 - 1, 30 * DAY - 2 ** 31 + 1]]);
  });

  it('is set again if it wakes early', () => {
    const { source, host, values } = onHost(0, lib.tumbling(100));
    source.next('a');
    host.time = 98.5;
    host.wake();
    expect([values, host.delays]).toEqual([[], [100, 2]]);
  });

  it('wakes at once for a timer that was set overdue', () => {
    const trigger = {
      initial: 0,
      onElement: () => ({ timers: [lib.registerProcessingTimeTimer(5)] }),
      onProcessingTime: () => 'FIRE',
    };
    const { source, host, values } = onHost(50, lib.tumbling(100), lib.withTrigger(trigger));
    source.next('a');
    host.pass(0);
    expect([values, host.delays]).toEqual([[['a']], [0, 50]]);
  });
});

describe('time', () => {
  it('is read only through the scheduler', () => {
    const reads = [vi.spyOn(Date, 'now'), vi.spyOn(performance, 'now')];
    const { source, host, values } = onHost(7, lib.tumbling(10));
    source.next('a');
    host.pass(3);
    expect([values, reads.map((read) => read.mock.calls.length)]).toEqual([[['a']], [0, 0]]);
  });

  it('is not read at all when nothing needs it', () => {
    const readsOf = (trigger, watermark) => {
      const scheduler = fakeHost();
      const windows = lib.windowByEventTime({
        window: lib.session(5),
        timestamp: Number,
        watermark,
        scheduler,
        flushOnClose: true,
      });
      record(of(1, 2, 30).pipe(windows, trigger ? lib.withTrigger(trigger) : (panes) => panes));
      return scheduler.reads;
    };
    const children = [
      lib.countTrigger(2),
      lib.deltaTrigger(1, Math.max),
      lib.closeOn(Boolean),
      lib.earlyAndLate(),
      lib.eventTimeTrigger(),
    ];
    const clockFree = lib.purgingTrigger(lib.allOf(...children, lib.continuousEventTimeTrigger(3)));
    const watermarks = [
      undefined,
      lib.boundedOutOfOrderness(1, { partition: String }),
      lib.punctuated(Number),
      lib.manualWatermarks(),
    ];
    expect([readsOf(clockFree), ...watermarks.map((watermark) => readsOf(undefined, watermark))]).toEqual([
      0, 0, 0, 0, 0,
    ]);
    expect(
      readsOf(lib.anyOf(clockFree, { ...lib.neverTrigger(), onElement: (...args) => args && 'CONTINUE' })),
    ).toBeGreaterThan(0);
  });

  it("gives the same panes under TestScheduler, vitest's fake timers and the real clock", async () => {
    // Each pause is longer than the timeout, and lateness only makes it longer, so a slow machine changes nothing.
    const scenario = () =>
      from([['a', 'b', 'c', 'd'], ['e'], ['f', 'g']]).pipe(
        concatMap((burst) => timer(400).pipe(concatMap(() => burst))),
        lib.windowByProcessingTime({ window: lib.globalWindow() }),
        lib.withTrigger(lib.countOrTimeoutTrigger(3, 300)),
        map((pane) => `${pane.value.join('')} ${pane.timing}`),
        toArray(),
      );
    const expected = ['abc early', 'd early', 'e early', 'fg early'];

    const virtual = new TestScheduler(() => undefined).run(() => record(scenario()));
    expect(virtual.panes).toEqual([expected]);
    vi.useFakeTimers();
    const faked = record(scenario());
    vi.runAllTimers();
    expect(faked.panes).toEqual([expected]);
    vi.useRealTimers();
    expect(await lastValueFrom(scenario())).toEqual(expected);
  });
});

describe('a host that misbehaves', () => {
  it('with every callback a minute late, gives the same bounds and contents', () => {
    const run = (lateness) => {
      const host = fakeHost();
      const scheduler = { now: host.now, schedule: (work, delay) => host.schedule(work, delay + lateness) };
      const seen = piped(lib.windowByProcessingTime({ window: lib.sliding('10s', '5s'), scheduler }));
      for (const pause of [1000, 4000, 4999, 1, 30_000, 2 * MINUTE]) {
        seen.source.next(host.time);
        host.pass(pause);
      }
      return seen.panes;
    };
    expect(run(MINUTE)).toEqual(run(0));
    expect(run(MINUTE)).toHaveLength(6);
  });

  it('after an eight-hour sleep, runs overdue timers in order before the next element', () => {
    const { source, host, panes } = onHost(0, lib.sliding('1h', '30m'));
    source.next('a');
    host.time += 8 * HOUR;
    source.next('b');
    expect([bounds(panes), panes.map((pane) => pane.value)]).toEqual([
      [
        [-HOUR / 2, HOUR / 2],
        [0, HOUR],
      ],
      [['a'], ['a']],
    ]);
  });

  it('after an eight-hour sleep, runs them before a flush or a watermark too', () => {
    for (const option of ['flushOn', 'watermarks']) {
      const [scheduler, signal] = [fakeHost(), new Subject()];
      const windows = lib.windowByEventTime({
        window: lib.tumbling(10),
        timestamp: Number,
        scheduler,
        [option]: signal,
      });
      const seen = piped(windows, lib.withTrigger(lib.delayTrigger('1m')));
      seen.source.next(1);
      scheduler.time += 8 * HOUR;
      signal.next(9);
      expect(seen.panes).toMatchObject([{ timing: 'early', isFinal: false }]);
    }
  });

  it('after an eight-hour sleep, fires a periodic trigger once', () => {
    const { source, host, values } = onHost(
      0,
      lib.globalWindow(),
      lib.withTrigger(lib.continuousProcessingTimeTrigger('1s')),
    );
    source.next('a');
    host.time += 8 * HOUR + 300;
    host.wake();
    expect([values.length, host.delays]).toEqual([1, [1000, 700]]);
  });

  it('after a step back, carries on from the time it had reached', () => {
    const { source, host, panes } = onHost(1005, lib.tumbling(10));
    source.next('a');
    host.time = 500;
    source.next('b');
    host.pass(7);
    source.next('c');
    source.complete();
    expect([bounds(panes), panes.map((pane) => pane.count)]).toEqual([
      [
        [1000, 1010],
        [1010, 1020],
      ],
      [2, 1],
    ]);
  });

  it.each([HOUR, 365 * DAY])(
    'after a step back of %i ms, fires nothing twice, and no timeout takes over twice its time',
    (step) => {
      const { source, host, values } = onHost(
        1000 * DAY,
        lib.tumbling('1m'),
        lib.withTrigger(lib.countOrTimeoutTrigger(9, '10s')),
      );
      source.next('a');
      host.pass(MINUTE);
      source.next('b');
      host.pass(9999);
      host.time -= step;
      host.pass(10_001);
      expect(values).toEqual([['a'], ['b']]);
      source.next('c');
      host.pass(9999);
      expect(values).toHaveLength(2);
      host.pass(1);
      expect(values).toEqual([['a'], ['b'], ['c']]);
    },
  );
});

it('a marble test on an endless source returns', () => {
  new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(({ expectObservable }) => {
    const endless = from([of('a'), NEVER]).pipe(concatMap((part) => part));
    expectObservable(
      endless.pipe(
        lib.windowByProcessingTime({ window: lib.tumbling(10) }),
        map((pane) => pane.value[0]),
      ),
    ).toBe('10ms a');
  });
});

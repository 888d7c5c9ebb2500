import { BehaviorSubject, concat, NEVER, of, Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import * as lib from '../operators/index.js';
import { fakeHost, piped, record } from '../testing/subscription.js';
import { expectPanes } from './index.js';

const window = lib.tumbling(10);
const timestamp = (each) => each.time;

/** Counts each second, with a zero for a silent one. */
function live(host, holdWhile, ...more) {
  const dropped = [];
  const seen = piped(
    lib.windowByEventTime({
      window: lib.tumbling('1s'),
      timestamp: Number,
      watermark: lib.boundedOutOfOrderness('1s', { idleAfter: '5s' }),
      holdWhile,
      scheduler: host,
      onDropped: (drop) => dropped.push(drop),
    }),
    lib.withAggregate(lib.countOf()),
    lib.withEmptyWindows({ for: '1m', fill: 0 }),
    ...more,
  );
  return Object.assign(seen, { dropped });
}

const seconds = (from, to) => Array.from({ length: to - from }, (_, index) => (from + index) * 1000);

describe('holdWhile', () => {
  it("lets a minute's outage drop nothing and raise no false alert, and silence counts from its end", () => {
    const [host, isDown] = [fakeHost(), new BehaviorSubject(false)];
    const seen = live(host, isDown);
    for (const time of seconds(0, 10)) {
      seen.source.next(time);
      host.pass(1000);
    }
    isDown.next(true);
    host.pass(60_000);
    expect(host.timers.size).toBe(0);
    isDown.next(false);
    host.pass(4999);
    seconds(10, 75).forEach((time) => seen.source.next(time));
    expect([seen.values, seen.dropped]).toEqual([new Array(73).fill(1), []]);
    host.pass(6000);
    expect(seen.values.slice(73)).toEqual([1, 1, 0, 0, 0, 0]);
  });

  it('is not restarted by a repeated false', () => {
    const [host, isDown] = [fakeHost(), new Subject()];
    const seen = live(host, isDown);
    seen.source.next(0);
    host.pass(4000);
    isDown.next(false);
    host.pass(1000);
    expect(seen.values[0]).toBe(1);
  });

  it('loses nothing of history that loads after live data, and then moves to where the data has taken it', () => {
    expectPanes({
      input: '   -a-b-c-----|',
      times: '    25 1 12',
      expected: '-------(xy)(z|)',
      where: { x: '[0, 10) = b', y: '[10, 20) = c', z: '[20, 30) = a' },
      pipe: (source, probe, cold) =>
        source.pipe(
          lib.windowByEventTime({ ...probe, window, timestamp, holdWhile: cold('t------f', { t: true, f: false }) }),
        ),
    });
  });

  it('holds watermarks from outside, and completion still closes everything', () => {
    const [watermarks, holdWhile] = [new Subject(), new BehaviorSubject(true)];
    const seen = piped(lib.windowByEventTime({ window, timestamp: Number, watermarks, holdWhile }));
    [1, 11].forEach((time) => seen.source.next(time));
    watermarks.next(9);
    seen.source.next(2);
    holdWhile.next(false);
    holdWhile.next(true);
    expect(seen.values).toEqual([[1, 2]]);
    seen.source.complete();
    expect(seen.values).toEqual([[1, 2], [11]]);
  });

  it('forgets no partition meanwhile', () => {
    const [host, holdWhile] = [fakeHost(), new BehaviorSubject(false)];
    const watermark = lib.boundedOutOfOrderness(0, { idleAfter: 50, partition: (each) => each.from });
    const seen = piped(lib.windowByEventTime({ window, timestamp, watermark, holdWhile, scheduler: host }));
    seen.source.next({ from: 'slow', time: 1 });
    holdWhile.next(true);
    host.pass(1000);
    seen.source.next({ from: 'fast', time: 25 });
    holdWhile.next(false);
    host.pass(49);
    seen.source.next({ from: 'slow', time: 2 });
    seen.source.complete();
    expect(seen.panes.map((pane) => pane.count)).toEqual([2, 1]);
  });

  it('goes on after a reload, however long that took', () => {
    let text = null;
    const [on, stillLoading] = [new Subject(), new BehaviorSubject(true)];
    const saving = () => lib.withSnapshots({ on, save: (saved) => (text = saved), restore: () => text });
    const first = live(fakeHost(), of(true), saving());
    [0, 3000].forEach((time) => first.source.next(time));
    on.next();
    const second = live(fakeHost(600_000), stillLoading, saving());
    second.source.next(1);
    stillLoading.next(false);
    expect([second.values, second.dropped]).toEqual([[2, 0], []]);
  });

  it('refuses what is no Observable of booleans', () => {
    const options = { window, timestamp };
    expect(() => lib.windowByEventTime({ ...options, holdWhile: true })).toThrow(
      'holdWhile is true; pass an Observable',
    );
    expect(record(NEVER.pipe(lib.windowByEventTime({ ...options, holdWhile: of('down') }))).errors[0].message).toBe(
      'windowByEventTime: a value of holdWhile is "down"; use true or false.',
    );
  });
});

describe('partitions', () => {
  const readings = [
    ['fast', 25],
    ['slow', 1],
    ['slow', 2],
  ].map(([from, time]) => ({ from, time }));
  const expecting = (options) =>
    lib.boundedOutOfOrderness(0, { partition: (each) => each.from, partitions: ['slow', 'fast'], ...options });

  it('wait for a source that has not spoken yet', () => {
    const seen = record(of(...readings).pipe(lib.windowByEventTime({ window, timestamp, watermark: expecting() })));
    expect(seen.panes.map((pane) => pane.count)).toEqual([2, 1]);
  });

  it('wait no longer than idleAfter, from the first element on', () => {
    const host = fakeHost();
    const seen = piped(
      lib.windowByEventTime({ window, timestamp, watermark: expecting({ idleAfter: 50 }), scheduler: host }),
    );
    host.pass(1000);
    seen.source.next({ from: 'fast', time: 1 });
    host.pass(49);
    seen.source.next({ from: 'fast', time: 25 });
    expect(seen.panes).toEqual([]);
    host.pass(1);
    expect(seen.panes).toHaveLength(1);
  });

  it('are refused without partition, or if they are no list of primitives', () => {
    expect(() => expecting({ partition: undefined })).toThrow(
      'partition is undefined; with partitions, pass a function',
    );
    for (const partitions of ['slow', [{}], 2])
      expect(() => expecting({ partitions })).toThrow('pass an array of the primitives');
  });
});

describe('withDistinct and withEmptyWindows', () => {
  const windows = (options) => lib.windowByEventTime({ window, timestamp, ...options });

  it('work with the marble kit', () => {
    expectPanes({
      input: '   -a-b-c----|',
      times: '    1 1 25',
      expected: '-----(xy)-(z|)',
      where: { x: '[0, 10) = 1', y: '[10, 20) = 0', z: '[20, 30) = 1' },
      pipe: (source, probe) =>
        source.pipe(
          windows(probe),
          lib.withDistinct(timestamp),
          lib.withAggregate(lib.countOf()),
          lib.withEmptyWindows({ for: 30, fill: 0 }),
        ),
    });
  });

  it('carry the last close through empty minutes of a quiet live stream', () => {
    const host = fakeHost();
    const seen = record(
      concat(of({ time: 0, price: 5 }, { time: 1, price: 7 }), NEVER).pipe(
        windows({
          window: lib.tumbling('1m'),
          watermark: lib.boundedOutOfOrderness(0, { idleAfter: '5s' }),
          scheduler: host,
        }),
        lib.withAggregate(
          lib.combine({ open: lib.firstOf((tick) => tick.price), close: lib.lastOf((tick) => tick.price) }),
        ),
        lib.withEmptyWindows({ for: '2m', fill: ({ close }) => ({ open: close, close }) }),
      ),
    );
    host.pass(3_600_000);
    expect([seen.values, host.timers.size]).toEqual([
      [
        { open: 5, close: 7 },
        { open: 7, close: 7 },
        { open: 7, close: 7 },
      ],
      0,
    ]);
  });

  it('say where they belong', () => {
    const counts = lib.withAggregate(lib.countOf());
    expect(() => NEVER.pipe(windows(), counts, lib.withDistinct(timestamp))).toThrow(
      'withDistinct: it comes after withAggregate',
    );
    expect(() => NEVER.pipe(windows(), lib.withEmptyWindows({ for: 10 }), counts)).toThrow(
      'withAggregate: it comes after withEmptyWindows',
    );
    expect(() => lib.withDistinct('id')).toThrow('withDistinct: idOf is "id"; pass a function');
  });
});

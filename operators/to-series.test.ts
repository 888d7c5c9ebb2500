import { EMPTY, NEVER, of, Subject } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { fakeHost, piped, record } from '../testing/subscription.js';
import * as lib from './index.js';

const { boundedOutOfOrderness, calendar, countOf, sliding, sumOf, toSeries, tumbling, withAggregate } = lib;
const counted = withAggregate(countOf());
const DAY = 86_400_000;

/** A live chart of elements such as `12` or `'a@12'`, on a host whose time the test passes. */
function chart(options, { operator = lib.windowByEventTime, time, ...windowOptions } = {}, ...chain) {
  const host = fakeHost(time);
  const drops = [];
  const seen = piped(
    operator({
      window: tumbling(10),
      timestamp:
        operator === lib.windowByEventTime ? (element) => Number(String(element).split('@').at(-1)) : undefined,
      scheduler: host,
      onDropped: ({ reason, element }) => drops.push(`${reason} ${element}`),
      ...windowOptions,
    }),
    ...(chain.length ? chain : [counted]),
    toSeries({ every: 1, fill: 0, ...options }),
  );
  const latest = () => seen.panes.at(-1);
  return Object.assign(seen, {
    host,
    drops,
    latest,
    send: (...elements) => elements.forEach((element) => seen.source.next(element)),
    /** The rows of the latest series, once a moment has passed. */
    rows(wait = 1) {
      host.pass(wait);
      return latest().rows.map(({ key, values }) => `${key === undefined ? '' : `${key}: `}${values.join(' ')}`);
    },
  });
}

const keyed = { key: (element) => element.split('@')[0] };

describe('the windows in view', () => {
  it('a rolling count rises, falls to its fill, and then leaves no timer', () => {
    const { host, send, panes } = chart({ every: undefined }, { window: sliding('5s', '1s'), time: 1000 });
    send(1000);
    host.pass(1000);
    send(2000);
    host.pass(60_000);
    const counts = panes.map(({ rows }) => rows[0].values[0]);
    expect(counts.filter((count, index) => count !== counts[index - 1])).toEqual([1, 2, 1, 0]);
    expect(panes.at(-1).now).toBe(7000);
    expect(host.timers.size).toBe(0);
  });

  it('five minutes of seconds are 300 windows, the last of them open', () => {
    const { send, host, latest } = chart({ last: '5m' }, { window: tumbling('1s') });
    send(400_500);
    host.pass(1);
    const { windows } = latest();
    expect([windows.length, windows[0].start, windows.at(-1).end]).toEqual([300, 101_000, 401_000]);
  });

  it('an empty window is null by default, and without an aggregate a value is the elements', () => {
    const view = of(25, 1, 21).pipe(lib.windowByEventTime({ window: tumbling(10), timestamp: Number }));
    expect(record(view.pipe(toSeries({ last: 30, scroll: false }))).panes.at(-1).rows).toEqual([
      { key: undefined, values: [[1], null, [25, 21]] },
    ]);
  });

  it('a fill function gets the value to its left, filled or not', () => {
    const { send, rows } = chart({ last: 50, fill: (previous) => (previous ?? 100) + 10 });
    send(11, 41);
    expect(rows()).toEqual(['110 1 11 21 1']);
  });

  it('an element between sliding windows is reported, and still moves the view', () => {
    const { send, rows, drops, latest } = chart({ scroll: false }, { window: sliding(2, 10) });
    send(1, 5, 4);
    expect([rows(), latest().windows, drops]).toEqual([
      ['0'],
      [{ start: 10, end: 12 }],
      ['unassigned 5', 'unassigned 4'],
    ]);
  });

  it('calendar arithmetic is done for each window, not for each element or key', () => {
    const window = calendar('day', { timeZone: 'UTC' });
    const readings = vi.spyOn(window.declared.traits.grid, 'firstEndingAfter');
    const { send, rows } = chart({ last: '3d' }, { window, ...keyed });
    const days = [2, 0, 1].map((day) => day * DAY);
    send(...days.map((time) => `a@${time}`));
    rows();
    readings.mockClear();
    for (let index = 0; index < 90; index++) send(`k${index % 2}@${days[index % 3] + index}`);
    expect(rows()).toEqual(['a: 1 1 1', 'k0: 15 15 15', 'k1: 15 15 15']);
    expect(readings).not.toHaveBeenCalled();
    send(`a@${3 * DAY}`);
    expect(readings).toHaveBeenCalled();
  });

  it('a huge value that slides out leaves no trace in a sum', () => {
    const sum = withAggregate(sumOf((time) => (time === 0 ? 1e20 : 0.25)));
    const { send, rows } = chart({ scroll: false }, { window: sliding(30, 1) }, sum);
    for (let time = 0; time <= 30; time++) {
      send(time);
      rows();
    }
    expect(rows()).toEqual(['7.5']);
  });

  it('a merge that adopts part of its second argument spoils no slice', () => {
    const aggregate = withAggregate({
      initial: {},
      add: (held, time) => (time % 2 ? { odd: [...(held.odd ?? []), time] } : held),
      merge(a, b) {
        if (a.odd) a.odd.push(...(b.odd ?? []));
        else a.odd = b.odd;
        return a;
      },
      clone: (held) => structuredClone(held),
      result: ({ odd }) => odd.length,
      commutative: true,
    });
    const { send, rows } = chart({ last: 3, scroll: false }, { window: sliding(4, 1) }, aggregate);
    send(0, 1, 2, 3, 4, 5);
    expect(rows()).toEqual(['2 2 2']);
  });
});

describe('rows', () => {
  it('keys come first, once each; other rows keep their order, and go with their last element', () => {
    const { send, rows } = chart({ last: 20, keys: ['z', 'b', 'z'] }, keyed);
    send('c@1', 'b@2', 'a@11');
    expect(rows()).toEqual(['z: 0 0', 'b: 1 0', 'c: 1 0', 'a: 0 1']);
    send('c@21');
    expect(rows()).toEqual(['z: 0 0', 'b: 0 0', 'c: 0 1', 'a: 1 0']);
    expect(rows(10)).toEqual(['z: 0 0', 'b: 0 0', 'c: 1 0']);
    expect(rows(10)).toEqual(['z: 0 0', 'b: 0 0']);
  });

  it('nothing that a reader does to a series reaches the next', () => {
    const { send, rows, latest } = chart({ last: 30, scroll: false });
    send(1, 2, 21);
    rows();
    const { windows, rows: held } = latest();
    expect(() => (windows[0].end /= 1000)).toThrow(TypeError);
    windows.reverse();
    held.pop().values.fill(9);
    send(22);
    expect([rows(), latest().windows.map(({ start }) => start)]).toEqual([['2 0 2'], [0, 10, 20]]);
  });
});

describe('time', () => {
  it('history that comes after live data is counted, and only what is out of view is late', () => {
    const { send, rows, drops } = chart({ last: 40 }, { watermark: boundedOutOfOrderness(0, { idleAfter: 1 }) });
    send(105);
    rows();
    send(69, 70, 85, 86);
    expect([rows(), drops]).toEqual([['1 2 0 1'], ['late 69']]);
  });

  it('scrolling forgets nothing: a feed that paused finds its elements again', () => {
    const { send, rows, host, latest, panes, drops } = chart({ last: 30 });
    send(1, 11);
    expect([rows(1000), host.timers.size]).toEqual([['0 0 0'], 0]);
    const count = panes.length;
    send(2);
    expect([host.timers.size, panes.length]).toEqual([0, count]);
    send(21);
    expect([rows(), latest().now, drops]).toEqual([['2 1 1'], 22, []]);
  });

  it('a backlog fills the windows that scrolled in empty', () => {
    const { send, rows } = chart({ last: 50 });
    send(1);
    expect(rows(40)).toEqual(['1 0 0 0 0']);
    send(11, 21, 22, 41);
    expect(rows()).toEqual(['1 1 2 0 1']);
  });

  it('partitions and allowedLateness change nothing', () => {
    const watermark = boundedOutOfOrderness(5, { partition: () => 'fast', partitions: ['fast', 'slow'] });
    const { send, rows, drops } = chart({ last: 20 }, { watermark, allowedLateness: 1000 });
    send(25, 10, 9);
    expect([rows(), drops]).toEqual([['1 1'], ['late 9']]);
  });

  it('withDistinct knows an id for as long as its window could be in view', () => {
    const distinct = lib.withDistinct((element) => element.split('@')[0]);
    const { send, rows } = chart({ last: 30 }, {}, distinct, counted);
    send('x@1', 'y@25');
    rows(500);
    send('x@1', 'x@12', 'z@26');
    expect(rows()).toEqual(['1 0 2']);
    send('z@35', 'w@35', 'x@36');
    expect(rows()).toEqual(['0 2 2']);
  });

  it('maxAhead keeps a wrong timestamp from moving the view', () => {
    const { send, rows, drops } = chart({ last: 20 }, { watermark: boundedOutOfOrderness(0, { maxAhead: 100 }) });
    send(1, 1e12, 12);
    expect([rows(), drops]).toEqual([['1 1'], ['tooFarAhead 1000000000000']]);
  });

  it('watermarks from outside, holdWhile and flushOn change nothing', () => {
    const signals = new Subject();
    const { send, rows, panes, drops } = chart(
      { last: 20 },
      { watermarks: signals, flushOn: signals, holdWhile: of(true) },
    );
    send(11);
    signals.next(1000);
    send(1, -1);
    expect([rows(), panes.length, drops]).toEqual([['1 1'], 1, ['late -1']]);
  });

  it('in processing time, now is the clock', () => {
    const { send, rows, latest, source } = chart({ last: 30 }, { operator: lib.windowByProcessingTime, time: 1005 });
    send('a', 'b');
    expect([rows(15), latest().now]).toEqual([['2 0 0'], 1020]);
    send('c');
    source.complete();
    expect([rows(0), latest().now]).toEqual([['2 0 1'], 1020]);
  });
});

describe('pace', () => {
  it('a burst makes one series soon, and a busy feed one each 250 ms', () => {
    const { send, host, panes } = chart({ every: undefined }, { window: tumbling('1h') });
    for (let time = 0; time < 1000; time++) {
      send(time, time);
      host.pass(1);
    }
    expect(panes.map(({ now }) => now)).toEqual([50, 300, 550, 800]);
    expect(host.mostTimers).toBe(1);
  });

  it('a timer that comes late gives one series, for the present', () => {
    const { send, host, panes } = chart({ last: '1m' });
    send(0);
    host.time += 30_000;
    host.wake();
    expect(panes.map(({ now }) => now)).toEqual([30_000]);
  });

  it('an element that finds the timer overdue is in the series', () => {
    const { send, host, rows } = chart({ last: 20 });
    send(0);
    host.time += 15;
    send(15);
    expect(rows(0)).toEqual(['1 1']);
  });

  it('emits nothing, and holds no timer, before the first element', () => {
    const { host, panes, source } = chart({ keys: ['a'] }, keyed);
    expect(host.timers.size).toBe(0);
    source.complete();
    expect(panes).toEqual([]);
  });

  it.each([lib.windowByEventTime, lib.windowByProcessingTime])('completion emits only a pending change', (operator) => {
    const counts = [0, 1].map((wait) => {
      const seen = chart({ last: 30 }, { operator });
      seen.send(1);
      seen.host.pass(wait);
      seen.source.complete();
      return [seen.panes.length, seen.isComplete, seen.host.timers.size];
    });
    expect(counts).toEqual([
      [1, true, 0],
      [1, true, 0],
    ]);
  });

  it('unsubscribing reports nothing, and leaves no timer', () => {
    const { send, subscription, drops, host } = chart();
    send(1);
    subscription.unsubscribe();
    expect([drops, host.timers.size]).toEqual([[], 0]);
  });

  it.each([
    [true, 1],
    [false, 0],
  ])('with flushOnError %s, an error is preceded by %i series', (flushOnError, count) => {
    const { send, source, panes, errors } = chart({}, { flushOnError });
    send(1);
    source.error('down');
    expect([panes.length, errors]).toEqual([count, ['down']]);
  });
});

describe('snapshots', () => {
  function visit(restore, options, windowOptions, aggregate = counted) {
    const on = new Subject();
    const saved = {};
    const snapshots = lib.withSnapshots({ on, save: (text) => (saved.text = text), restore });
    return Object.assign(chart(options, windowOptions, aggregate, snapshots), {
      saved,
      save: () => (on.next(), saved.text),
    });
  }

  function savedAfter(elements, ...settings) {
    const first = visit(null, ...settings);
    first.send(...elements);
    return first.save();
  }

  it('a restored view shows itself, moved on by the absence, with its rows in order', () => {
    const text = savedAfter(['b@15', 'a@1', 'a@16'], { last: 30 }, keyed);
    expect(visit(text, { last: 30 }, { ...keyed, time: 10 }).rows(0)).toEqual(['b: 0 1 0', 'a: 1 1 0']);
    const muchLater = visit(text, { last: 30, keys: ['a'] }, { ...keyed, time: 400 * DAY });
    expect([muchLater.rows(0), muchLater.panes.length, muchLater.host.timers.size]).toEqual([['a: 0 0 0'], 1, 0]);
  });

  it('opens under other options, and under a longer last if nothing was forgotten', () => {
    const text = savedAfter([1, 21], { last: 30 });
    expect(visit(text, { last: 20, fill: '-', scroll: false }, { time: 500 }).rows()).toEqual(['- 1']);
    expect(visit(text, { last: 50 }).rows()).toEqual(['0 0 1 0 1']);
  });

  it.each([
    ['scrolled out', [1, 21], {}],
    ['came late', [21, 1], {}],
    ['missed some of its windows', [31, 15], { window: sliding(20, 10) }, withAggregate(lib.reducing(Math.max))],
  ])('refuses a longer last that would hide an element that %s', (_how, elements, ...settings) => {
    const text = savedAfter(elements, { last: 20 }, ...settings);
    expect(visit(text, { last: 20 }, ...settings).errors).toEqual([]);
    expect(visit(text, { last: 30 }, ...settings).errors).toMatchObject([
      { reason: 'mismatch', message: expect.stringContaining('last') },
    ]);
  });

  it('refuses the snapshot of an aggregate that shared slices, where this one cannot', () => {
    const window = { window: sliding(20, 10) };
    const ordered = withAggregate({ ...countOf(), commutative: false });
    expect(visit(savedAfter([1], {}, window), {}, window, ordered).errors).toMatchObject([{ reason: 'mismatch' }]);
  });

  it('a pipe of panes and a pipe of series refuse each other’s snapshots', () => {
    const on = new Subject();
    let text;
    const panes = (restore) =>
      piped(
        lib.windowByEventTime({ window: tumbling(10), timestamp: Number }),
        counted,
        lib.withSnapshots({ on, save: (saved) => (text = saved), restore }),
      );
    panes(null).source.next(1);
    on.next();
    const mismatch = [{ reason: 'mismatch', message: expect.stringContaining('toSeries') }];
    expect(visit(text).errors).toMatchObject(mismatch);
    expect(panes(savedAfter([1])).errors).toMatchObject(mismatch);
  });

  it('withSnapshots({ every }) saves a view, and leaves no timer once it has emptied', () => {
    let text;
    const first = chart({ last: 30 }, {}, counted, lib.withSnapshots({ every: 5, save: (saved) => (text = saved) }));
    first.send(1, 12);
    first.host.pass(5);
    expect(visit(text, { last: 30 }, { time: 5 }).rows()).toEqual(['0 1 1']);
    expect([first.rows(100), first.host.timers.size]).toEqual([['0 0 0'], 0]);
  });

  it('after completion the snapshot is empty', () => {
    const first = visit(null);
    first.send(1);
    first.source.complete();
    const second = visit(first.saved.text);
    second.host.pass(1000);
    expect([second.panes, second.errors]).toEqual([[], []]);
  });
});

describe('refusals', () => {
  const windowed = (window = tumbling(10)) => lib.windowByEventTime({ window, timestamp: Number });

  it.each([
    [{ last: 0 }, /last is 0/],
    [{ last: '5 minutes' }, /last is "5 minutes"/],
    [{ every: 0 }, /every is 0/],
    [{ scroll: 'no' }, /scroll is "no"/],
    [{ keys: 'ab' }, /keys is "ab"/],
    [{ keys: [{}] }, /keys is/],
    [{ within: '5m' }, /within is "5m"/],
    ['5m', /options is "5m"/],
  ])('of the options %j', (options, message) => expect(() => toSeries(options)).toThrow(message));

  it.each([
    [[windowed(lib.session(5)), toSeries()], /session.*use tumbling, sliding or calendar/],
    [[windowed(lib.globalWindow()), toSeries()], /use tumbling, sliding or calendar/],
    [[windowed({ ...tumbling(10), assign: () => [] }), toSeries()], /use tumbling, sliding or calendar/],
    [[windowed(), lib.withTrigger(lib.eventTimeTrigger()), toSeries()], /withTrigger; remove it/],
    [[windowed(), lib.withEvictor(lib.countEvictor(1)), toSeries()], /withEvictor; remove it/],
    [[windowed(), lib.withEmptyWindows({ for: 10 }), toSeries()], /withEmptyWindows; remove it/],
    [[windowed(), lib.withDelivery({ send: () => EMPTY }), toSeries()], /withDelivery/],
    [[windowed(), toSeries(), lib.withDelivery({ send: () => EMPTY })], /comes after toSeries/],
    [[windowed(), toSeries({ keys: ['a'] })], /keys is .*key option/],
    [[windowed(), toSeries({ last: '365d' })], /last is .*use longer windows/],
    [[windowed(), toSeries(), counted], /withAggregate: it comes after toSeries; move it before/],
    [[windowed(), toSeries(), lib.withSnapshots({ on: NEVER, save() {} })], /comes after toSeries/],
    [[windowed(), toSeries(), toSeries()], /twice/],
    [[toSeries()], /must directly follow/],
  ])('while the pipe is built: %#', (chain, message) => expect(() => EMPTY.pipe(...chain)).toThrow(message));

  it('limits count what is held, which is freed as the view moves on', () => {
    const limits = { openWindows: 3, bufferedElements: 3 };
    const { send, errors } = chart({ last: 30 }, { limits }, (panes) => panes);
    for (let time = 0; time < 1000; time += 10) send(time);
    expect(errors).toEqual([]);
    send(991);
    expect(errors).toMatchObject([{ message: expect.stringContaining('limits.bufferedElements') }]);
  });

  it('a series too large to hold is an error, not a crash', () => {
    const { send, host, errors } = chart({ last: 100_000 }, keyed);
    for (let key = 0; key <= 2000; key++) send(`${key}@0`);
    host.pass(1);
    expect(errors).toMatchObject([{ message: expect.stringContaining('2001 rows of 10000 windows') }]);
  });

  it('an invalid element touches nothing', () => {
    const sum = withAggregate(sumOf((time) => (time > 100 ? 'x' : time)));
    const { send, rows, drops } = chart({}, { onInvalid: 'drop' }, sum);
    send(1, 500, 'when', 2);
    expect([rows(), drops]).toEqual([['3'], ['invalid 500', 'invalid when']]);
  });

  it('an error of fill ends the stream', () => {
    const { send, host, errors } = chart({ last: 20, fill: () => JSON.parse('') });
    send(1);
    host.pass(1);
    expect([errors, host.timers.size]).toEqual([[expect.any(SyntaxError)], 0]);
  });
});

import { defer, EMPTY, identity, map, NEVER, Observable, of, pipe, retry, Subject, take, throwError } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as lib from '../operators/index.js';
import { fakeHost, piped, record } from '../testing/subscription.js';

const marbles = (test) => new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(test);
const ignore = () => undefined;
const window = lib.tumbling(5);
const byArrival = (options) => lib.windowByProcessingTime({ window, onDropped: ignore, ...options });
const byTime = (options) => lib.windowByEventTime({ window, timestamp: Number, onDropped: ignore, ...options });
const counts = map((pane) => String(pane.count));

function dropLog() {
  const drops = [];
  return Object.assign(drops, {
    onDropped: (drop) => drops.push(`${drop.reason} ${String(drop.count ?? drop.element)}`),
  });
}

afterEach(() => vi.restoreAllMocks());

// In these diagrams a digit is the frame it arrives on, so that both clocks give the same panes.
const idle = lib.boundedOutOfOrderness(0, { idleAfter: 1 });
const chains = {
  windowByEventTime: (options) => pipe(byTime({ watermark: idle, ...options }), counts),
  windowByProcessingTime: (options) => pipe(byArrival(options), counts),
  withTrigger: (options) => pipe(byArrival(options), lib.withTrigger(lib.countOrTimeoutTrigger(9, 50)), counts),
  withEvictor: (options) => pipe(byArrival(options), lib.withEvictor(lib.countEvictor(9)), counts),
  withAggregate: (options) => pipe(byArrival(options), lib.withAggregate(lib.countOf()), counts),
  withSnapshots: (options) => pipe(byArrival(options), lib.withSnapshots({ on: NEVER, save: ignore }), counts),
  scanWindows: (options) =>
    pipe(
      byArrival(options),
      lib.scanWindows(),
      map((view) => view.at(-1)),
      counts,
    ),
};

describe.each(Object.entries(chains))('%s', (_name, chain) => {
  it('passes on an empty, an endless and a failing source', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      expectObservable(EMPTY.pipe(chain())).toBe('|');
      expectObservable(NEVER.pipe(chain())).toBe('-');
      expectObservable(cold('-12---').pipe(chain())).toBe('-----2');
      const failing = cold('-12---6#');
      expectObservable(failing.pipe(chain())).toBe('-----2-#');
      expectSubscriptions(failing.subscriptions).toBe('^------!');
    });
  });

  it('frees the source, the notifier and the timer when unsubscribed, and reports what it held', () => {
    const drops = dropLog();
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const [source, flushOn] = [cold('-12---6|'), cold('-')];
      expectObservable(source.pipe(chain({ flushOn, onDropped: drops.onDropped })), '^--!').toBe('-');
      for (const input of [source, flushOn]) expectSubscriptions(input.subscriptions).toBe('^--!');
    });
    expect([...drops]).toEqual(['unfired 2']);
    const scheduler = fakeHost();
    const { source, subscription } = piped(chain({ scheduler }));
    source.next(0);
    expect(scheduler.timers.size).toBe(1);
    subscription.unsubscribe();
    expect(scheduler.timers.size).toBe(0);
  });

  it('keeps two subscribers apart', () => {
    marbles(({ hot, expectObservable }) => {
      const panes = hot('-123--6|').pipe(chain());
      expectObservable(panes).toBe('-----3-(1|)');
      expectObservable(panes, '---^').toBe('-----1-(1|)');
    });
  });

  it('starts afresh on retry', () => {
    marbles(({ cold, expectObservable }) => {
      const attempts = [cold('-1#'), cold('-34|')];
      expectObservable(defer(() => attempts.shift()).pipe(chain(), retry(1))).toBe('-----(2|)');
    });
  });

  it('lets take(1) stop a synchronous source', () => {
    const scheduler = fakeHost();
    const source = new Observable((subscriber) => {
      for (; !subscriber.closed && scheduler.time < 100; scheduler.time++) subscriber.next(scheduler.time);
    });
    const seen = record(source.pipe(chain({ scheduler }), take(1)));
    expect([seen.panes, scheduler.time, scheduler.timers.size]).toEqual([['5'], 6, 0]);
  });
});

describe('a throw in a callback goes to the error channel', () => {
  const error = new Error('mine');
  const fail = () => {
    throw error;
  };
  const trigger = (hooks) => lib.withTrigger({ ...lib.delayTrigger(2), ...hooks });
  const aggregate = (hooks) => lib.withAggregate({ ...lib.countOf(), ...hooks });
  const sessions = byTime({ window: lib.session(2), watermark: lib.manualWatermarks() });

  it.each(
    Object.entries({
      timestamp: [byTime({ timestamp: fail })],
      key: [byTime({ key: fail })],
      gap: [byTime({ window: lib.session(fail) })],
      assign: [byTime({ window: { assign: fail } })],
      punctuated: [byTime({ watermark: lib.punctuated(fail) })],
      partition: [byTime({ watermark: lib.boundedOutOfOrderness(0, { partition: fail }) })],
      inspect: [byTime({ inspect: fail })],
      onDropped: [byTime({ onDropped: fail }), lib.withTrigger(lib.neverTrigger())],
      onElement: [byTime(), trigger({ onElement: fail })],
      onEventTime: [byTime(), trigger({ onEventTime: fail })],
      'onProcessingTime, from a timer': [byTime(), trigger({ onProcessingTime: fail })],
      onMerge: [sessions, trigger({ onMerge: fail })],
      onFlush: [byTime({ flushOnClose: 'always' }), lib.withTrigger({ ...lib.neverTrigger(), onFlush: fail })],
      clear: [byTime(), trigger({ clear: fail })],
      evictBefore: [byTime(), lib.withEvictor({ evictBefore: fail })],
      'evictAfter, from a timer': [byArrival(), lib.withEvictor({ evictAfter: fail })],
      add: [byTime(), aggregate({ add: fail })],
      merge: [sessions, aggregate({ merge: fail })],
      'result, from a timer': [byArrival(), aggregate({ result: fail })],
      clone: [byTime(), aggregate({ clone: fail })],
      save: [byTime(), lib.withSnapshots({ on: NEVER, save: fail })],
      restore: [byTime(), lib.withSnapshots({ on: NEVER, save: ignore, restore: fail })],
    }),
  )('%s', (_name, operators) => {
    const errors = [];
    marbles(({ cold }) =>
      cold('042--------|')
        .pipe(...operators)
        .subscribe({ error: (thrown) => errors.push(thrown) }),
    );
    expect(errors).toEqual([error]);
  });

  it('after the panes of that step, with the rest reported', () => {
    const drops = dropLog();
    const seen = piped(
      byTime({ key: identity, onDropped: drops.onDropped }),
      aggregate({ result: (n) => (n > 1 ? fail() : n) }),
    );
    [0, 1, 1, 2, 7].forEach((n) => seen.source.next(n));
    expect([seen.values, seen.errors, [...drops]]).toEqual([[1], [error], ['unfired 2', 'unfired 1', 'unfired 1']]);
  });

  it.each(['merge', 'result'])('and shared slices are reported once for each window, when %s throws', (hook) => {
    const drops = [];
    const seen = piped(
      byTime({
        window: lib.sliding(10, 5),
        watermark: lib.boundedOutOfOrderness(6),
        onDropped: (drop) => drops.push([drop.window.start, drop.count]),
      }),
      aggregate({ [hook]: (n) => (hook === 'result' && n < 2 ? n : fail()) }),
    );
    [1, 6, 7, 30].forEach((n) => seen.source.next(n));
    expect([seen.values, seen.errors]).toEqual([[1], [error]]);
    expect(drops.sort((a, b) => a[0] - b[0])).toEqual([
      [0, 3],
      [5, 2],
      [25, 1],
      [30, 1],
    ]);
  });

  it('one that has no channel left goes to the console, and costs no other report', () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(ignore);
    const onDropped = vi.fn(fail);
    const { source, subscription } = piped(byTime({ key: identity, onDropped }));
    [1, 2].forEach((n) => source.next(n));
    subscription.unsubscribe();
    expect([onDropped.mock.calls.length, logged.mock.calls]).toEqual([2, [[error]]]);
    of(1, 2, 7)
      .pipe(byTime({ key: identity, onDropped }), take(1))
      .subscribe();
    expect(logged).toHaveBeenCalledTimes(3);
  });
});

describe('nothing is lost silently', () => {
  it.each([
    ["'late'", [byTime({ onDropped: undefined })], [9, 1, 2]],
    ["'unfired'", [byTime({ onDropped: undefined }), lib.withTrigger(lib.neverTrigger())], [1, 9]],
    ["'invalid'", [byTime({ onDropped: undefined, onInvalid: 'drop' })], [NaN, NaN]],
  ])('with no onDropped, each subscription warns once of %s', (reason, operators, values) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(ignore);
    const panes = of(...values).pipe(...operators);
    [1, 2].forEach(() => panes.subscribe());
    expect(warn).toHaveBeenCalledTimes(2);
    for (const words of ['windowByEventTime', reason, 'onDropped']) expect(warn.mock.calls[0][0]).toContain(words);
  });

  it('a window with restored elements and new shared ones is reported once', () => {
    const options = { window: lib.sliding(10, 5), timestamp: Number };
    const plain = lib.createWindowMachine({
      ...options,
      timeDomain: 'event',
      aggregate: { ...lib.countOf(), commutative: false },
    });
    const restore = lib.encodeSnapshot(plain, plain.step(plain.initial, { type: 'element', value: 1 }).state);
    const drops = dropLog();
    const { source, subscription } = piped(
      byTime({ ...options, onDropped: drops.onDropped }),
      lib.withAggregate(lib.countOf()),
      lib.withSnapshots({ on: NEVER, save: ignore, restore }),
    );
    source.next(2);
    subscription.unsubscribe();
    expect([...drops]).toEqual(['unfired 2', 'unfired 2']);
  });

  it('an error or an unsubscribe gives no warning', () => {
    const warn = vi.spyOn(console, 'warn');
    of(1, 2, 7)
      .pipe(byTime({ key: identity, onDropped: undefined }), take(1))
      .subscribe();
    const { source } = piped(byTime({ onDropped: undefined }));
    source.next(1);
    source.error('down');
    expect(warn).not.toHaveBeenCalled();
  });

  it('panes that a subscriber left before are reported, for the elements they were first to cover', () => {
    const drops = dropLog();
    const trigger = lib.withTrigger(lib.anyOf(lib.countTrigger(2), lib.eventTimeTrigger()));
    of(0, 1, 1, 1, 2, 2, 7)
      .pipe(byTime({ key: identity, onDropped: drops.onDropped }), trigger, take(3))
      .subscribe();
    expect([...drops]).toEqual(['unfired 1', 'unfired 1']);
  });

  it.each([
    ['the source', false, (source) => source.error('down'), [], ['unfired 2']],
    ['the source', true, (source) => source.error('down'), [[1, 2]], []],
    ['an invalid element', false, (source) => source.next(NaN), [], ['unfired 2']],
    ['an invalid element', true, (source) => source.next(NaN), [[1, 2]], []],
    ['a callback', true, (source) => source.next(Symbol()), [], ['unfired 2', 'unassigned Symbol()']],
  ])('at an error of %s, with flushOnError %s', (_cause, flushOnError, breakIt, values, reported) => {
    const drops = dropLog();
    const seen = piped(byTime({ flushOnError, onDropped: drops.onDropped }));
    [1, 2].forEach((n) => seen.source.next(n));
    breakIt(seen.source);
    expect([seen.values, [...drops], seen.errors.length]).toEqual([values, reported, 1]);
  });

  it('a notifier that fails ends the stream, and one that completes does not', () => {
    for (const option of ['flushOn', 'watermarks']) {
      expect(record(NEVER.pipe(byTime({ [option]: throwError(() => 'down') }))).errors).toEqual(['down']);
      expect(record(NEVER.pipe(byTime({ [option]: EMPTY }))).isComplete).toBe(false);
    }
    const subscribe = vi.fn();
    expect(record(new Observable(subscribe).pipe(byTime({ watermarks: of('soon') }))).errors[0].message).toContain(
      'windowByEventTime: a watermark is "soon"',
    );
    expect(subscribe).not.toHaveBeenCalled();
  });
});

describe('values fed back by a subscriber', () => {
  const each = (options) =>
    pipe(byTime({ window: lib.globalWindow(), ...options }), lib.withTrigger(lib.purgingTrigger(lib.countTrigger(1))));

  it('are handled once and in order, after the pane that caused them', () => {
    const source = new Subject();
    const log = [];
    source.pipe(each()).subscribe({
      next({ value: [n] }) {
        if (n < 8) [2 * n, 2 * n + 1].forEach((next) => source.next(next));
        if (n === 7) source.complete();
        log.push(n);
      },
      complete: () => log.push('done'),
    });
    source.next(1);
    expect(log).toEqual([...Array.from({ length: 15 }, (_, index) => index + 1), 'done']);
  });

  it('do not grow the stack', () => {
    const source = new Subject();
    let last;
    source.pipe(each()).subscribe(({ value }) => (last = value[0]) < 20_000 && source.next(last + 1));
    source.next(0);
    expect(last).toBe(20_000);
  });

  it('that are still waiting at an unsubscribe are reported', () => {
    const [source, flushOn, drops] = [new Subject(), new Subject(), dropLog()];
    source.pipe(each({ flushOn, onDropped: drops.onDropped }), take(2)).subscribe(({ value: [n] }) => {
      if (n === 1) [2, 3, 4].forEach((next) => source.next(next));
      flushOn.next();
    });
    source.next(1);
    expect([...drops]).toEqual(['unassigned 3', 'unassigned 4']);
  });
});

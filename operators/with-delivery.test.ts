import { defer, EMPTY, NEVER, of, range, repeat, retry, Subject, take, throwError, timer } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { batcher, contentsOf, letters } from '../testing/batcher.js';
import { fakeHost, piped, record } from '../testing/subscription.js';
import * as lib from './index.js';

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => undefined));

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const sender = (delivery = {}, rest = {}) => batcher({ delivery, ...rest });
const durable = (rest = {}) => batcher({ delivery: {}, snapshots: { every: '1s' }, ...rest });
const idsOf = (page) => page.sends.flatMap(({ panes }) => panes.map(({ id }) => id));
const redirected = (response) => Object.defineProperty(response, 'redirected', { value: true });
const oneEach = () => [lib.windowByEventTime({ window: lib.tumbling(1), timestamp: Number })];

describe('sending', () => {
  it('one send is in flight, the next takes what waits, and panes are emitted at its completion', () => {
    const page = sender({ maxPanes: 2 });
    page.track('abcdefgh');
    page.sends[0].answer.next('a value is no acknowledgement');
    expect([page.sent(), page.emitted()]).toEqual([[['ab']], []]);
    page.sends[0].acknowledge();
    page.sends[1].acknowledge();
    expect([page.sent(), page.emitted()]).toEqual([
      [['ab'], ['cd', 'ef'], ['gh']],
      ['ab', 'cd', 'ef'],
    ]);
    expect(page.panes.map(({ id }) => id)).toEqual(idsOf(page).slice(0, 3));
  });

  it('the panes of one step go together, at most 100 of them', () => {
    const sizes = [];
    const windows = lib.windowByEventTime({ window: lib.tumbling(1000), timestamp: Number, key: Number });
    record(range(250).pipe(windows, lib.withDelivery({ send: (panes) => [sizes.push(panes.length)] })));
    expect(sizes).toEqual([100, 100, 50]);
  });

  it('the output completes after the last acknowledgement, and holds no timer meanwhile', () => {
    const page = sender({}, { window: { flushOnClose: true } });
    page.track('abc');
    page.source.complete();
    page.sends[0].acknowledge();
    expect([page.isComplete, page.scheduler.actions]).toEqual([false, []]);
    page.sends[1].acknowledge();
    expect([page.emitted(), page.isComplete, page.drops]).toEqual([['ab', 'c'], true, []]);
  });

  it('a send may empty the list that it is given', () => {
    const seen = record(of(1, 2).pipe(...oneEach(), lib.withDelivery({ send: (panes) => panes.splice(0) })));
    expect(seen.values).toEqual([[1], [2]]);
  });

  it('the stack stays flat through synchronous sends and synchronous failures', () => {
    let tries = 0;
    const send = () => (++tries < 20_000 ? throwError(() => 'not yet') : EMPTY);
    const windows = lib.windowByEventTime({ window: lib.tumbling(1e6), timestamp: Number, key: Number });
    const seen = record(range(20_000).pipe(windows, lib.withDelivery({ send, maxPanes: 1, retry: {} })));
    expect([seen.panes.length, seen.errors, seen.isComplete]).toEqual([20_000, [], true]);
  });

  it('a result that is not an ObservableInput is an error, and is not tried again', () => {
    const page = sender({ send: () => true });
    page.track('ab');
    expect(page.errors[0].message).toMatch(/^withDelivery: the result of send is true; return a Promise/);
    expect(page.drops).toEqual([2]);
  });

  it('works in a marble test', () => {
    new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(({ cold, expectObservable }) => {
      const answers = [cold('--#'), cold('--|')];
      const panes = cold('(1|)').pipe(...oneEach(), lib.withDelivery({ send: () => answers.shift() }));
      expectObservable(panes).toBe('-- 1s --(p|)', { p: expect.objectContaining({ value: ['1'] }) });
    });
  });
});

describe('failed sends', () => {
  it('are tried again after 1 s, doubling up to 30 s, and from 1 s again after a success', () => {
    const page = sender();
    page.track('ab');
    for (const pause of [1, 2, 4, 8, 16, 30, 30]) {
      page.sends.at(-1).fail();
      page.pass(pause * 1000);
    }
    page.sends.at(-1).acknowledge();
    page.track('cd');
    page.sends.at(-1).fail();
    page.pass(1000);
    expect(page.sends.map(({ at }) => at / 1000)).toEqual([0, 1, 3, 7, 15, 31, 61, 91, 91, 92]);
    expect(new Set(idsOf(page)).size).toBe(2);
  });

  it('a new pane does not cut the pause short, and goes with the retry', () => {
    const page = sender();
    page.track('ab');
    page.sends[0].fail();
    page.track('cd');
    page.pass(1000);
    expect(page.sent()).toEqual([['ab'], ['ab', 'cd']]);
  });

  it('a send that throws has failed', () => {
    const send = vi.fn(() => EMPTY).mockImplementationOnce(() => JSON.parse('{'));
    const page = sender({ send });
    page.track('ab');
    page.pass(1000);
    expect([send.mock.calls.length, page.emitted(), page.errors]).toEqual([2, ['ab'], []]);
  });

  it.each([
    [new Response(null, { status: 500 }), []],
    [new Response(null, { status: 404 }), []],
    [new Response(null, { status: 307 }), []],
    [Response.error(), []],
    [{ ok: false, status: 0, type: 'opaqueredirect' }, []],
    [redirected(new Response('<form>', { headers: { 'content-type': 'text/html' } })), []],
    [redirected(new Response(null, { status: 204 })), ['ab']],
    [redirected(new Response('', { headers: { 'content-length': '0' } })), ['ab']],
    [redirected(Response.json({ taken: 2 })), ['ab']],
    [new Response(null, { status: 204 }), ['ab']],
    [{ ok: false, status: 0, type: 'opaque' }, ['ab']],
  ])('a response is judged by its status: %#', (response, emitted) => {
    const page = sender({ send: () => of(response), retry: { count: 0 } });
    page.track('ab');
    expect([page.emitted(), page.errors[0]?.cause]).toEqual([emitted, emitted.length ? undefined : response]);
  });

  describe.each([
    ['an array of responses', (post) => (panes) => Promise.all(panes.map(post))],
    ['an array of outcomes', (post) => (panes) => Promise.allSettled(panes.map(post))],
    ['an array of Promises', (post) => (panes) => panes.map(post)],
    ['an array of Observables', (post) => (panes) => panes.map(() => defer(post))],
    ['a Promise of an array of Promises', (post) => async (panes) => panes.map(post)],
    ['a Promise of an Observable', (post) => async () => defer(post)],
  ])('%s', (_what, sendBy) => {
    it.each([
      ['is acknowledged once it has succeeded', async () => new Response(), { emitted: ['ab'], errors: 0 }],
      ['fails by a 503', async () => new Response(null, { status: 503 }), { emitted: [], errors: 1 }],
      ['fails by a rejection', () => Promise.reject(new Error('down')), { emitted: [], errors: 1 }],
      ['is waited for', () => new Promise(() => undefined), { emitted: [], errors: 0 }],
    ])('%s', async (_how, answer, expected) => {
      const post = vi.fn(answer);
      const page = sender({ send: sendBy(post), retry: { count: 0 } });
      page.track('ab');
      await new Promise((resolve) => setTimeout(resolve));
      expect(post).toHaveBeenCalledOnce();
      expect({ emitted: page.emitted(), errors: page.errors.length }).toEqual(expected);
    });
  });

  it('onSendError hears of each, with its panes, in place of the warning', () => {
    const heard = [];
    const onSendError = (error, panes) => heard.push(`${error} ${letters(panes)}`);
    const page = sender({ retry: { count: 2 }, onSendError });
    page.track('abcd');
    for (const error of 'xyz') page.sends.at(-1).fail(error);
    expect(heard).toEqual(['x ab', 'y ab,cd', 'z ab,cd']);
    expect(console.warn).not.toHaveBeenCalled();
  });

  it('without it, three in a row give one warning', () => {
    const page = sender({ retry: {} });
    const fail = (errors) => [...errors].forEach((error) => page.sends.at(-1).fail(error));
    page.track('ab');
    fail('12');
    page.sends.at(-1).acknowledge();
    page.track('cd');
    fail('345678');
    expect(console.warn.mock.calls).toEqual([[expect.stringMatching(/3 sends in a row.*onSendError/), '5']]);
  });

  it('a delay longer than a host can time is waited in parts', () => {
    const host = fakeHost();
    const send = vi.fn(() => throwError(() => 'down'));
    const windows = lib.windowByEventTime({ window: lib.tumbling(1), timestamp: Number, scheduler: host });
    const schedule = vi.spyOn(host, 'schedule').mockImplementation(() => ({ unsubscribe: () => undefined }));
    record(of(1).pipe(windows, lib.withDelivery({ send, retry: { delay: 2 ** 31 } })));
    expect(schedule.mock.calls.map(([, delay]) => delay)).toEqual([2 ** 31 - 1]);

    const page = sender({ retry: { delay: 2 ** 31 } });
    page.track('ab');
    page.sends[0].fail();
    page.pass(2 ** 32);
    expect(page.sends.map(({ at }) => at)).toEqual([0, 2 ** 31]);
  });

  it('when retries run out, the error is passed on and what waits is reported', () => {
    const page = sender({ retry: { count: 1, delay: 50 } });
    page.track('abc');
    page.sends[0].fail();
    page.pass(50);
    page.sends[1].fail('the last');
    expect([page.sends.length, page.errors, page.drops]).toEqual([2, ['the last'], [2, 1]]);
  });

  it('under resetOnSuccess, a value from the send starts the count again', () => {
    const page = sender({ retry: { count: 1, resetOnSuccess: true } });
    page.track('ab');
    page.sends[0].fail();
    page.sends[1].answer.next('progress');
    page.sends[1].fail();
    page.sends[2].fail('the last');
    expect([page.sends.length, page.errors]).toEqual([3, ['the last']]);
  });

  it('a delay function gets the error and the number of failures', () => {
    const calls = [];
    const page = sender({ retry: { delay: (...args) => timer(calls.push(args), page.scheduler) } });
    page.track('ab');
    page.sends[0].fail('x');
    page.pass(1);
    page.sends[1].fail('y');
    page.pass(2);
    expect([calls.join(' '), page.sends.length]).toEqual(['x,1 y,2', 3]);
  });

  it.each([
    ['completes', () => EMPTY, 'down'],
    ['fails', () => throwError(() => 'other'), 'other'],
  ])('a delay notifier that %s is no acknowledgement', (_what, delay, error) => {
    const page = sender({ retry: { delay } });
    page.track('ab');
    page.sends[0].fail('down');
    expect([page.emitted(), page.errors, page.drops]).toEqual([[], [error], [2]]);
  });

  it('maxWaiting ends a backlog with an error, and loses nothing', () => {
    const page = durable({ delivery: { maxWaiting: 2 } });
    page.track('abcd');
    expect(page.errors).toEqual([]);
    page.track('ef');
    expect(page.errors[0]).toBeInstanceOf(RangeError);
    expect(page.errors[0].message).toContain('over maxWaiting (2)');
    expect([contentsOf(page.storage), page.drops]).toEqual([['ab', 'cd', 'ef'], []]);
  });

  it('a restart after that error drains, though the source is busy, and then has the same limit', () => {
    const first = durable({ delivery: { maxWaiting: 4 } });
    first.track('aabbccddee');
    expect(first.errors).toHaveLength(1);
    const page = durable({ storage: first.storage, delivery: { maxWaiting: 4, maxPanes: 2 } });
    for (const batch of ['ff', 'gg', 'hh', 'ii', 'jj']) {
      page.track(batch);
      page.sends.at(-1).acknowledge();
    }
    page.sends.at(-1).acknowledge();
    expect(page.emitted().join('')).toBe('aabbccddeeffgghhiijj');
    page.track('kkllmmnn');
    expect(page.errors).toEqual([]);
    page.track('oo');
    expect(page.errors[0].message).toContain('5 panes wait');
  });

  it('by default 100,000 panes may wait', () => {
    const seen = record(range(100_002).pipe(...oneEach(), lib.withDelivery({ send: () => NEVER })));
    expect(seen.errors[0].message).toContain('100001 panes wait');
  });
});

describe('leaving', () => {
  it('an unsubscribe ends the send and the pause, and reports what waits', () => {
    const [sending, pausing] = [sender(), sender()];
    for (const page of [sending, pausing]) page.track('abcde');
    pausing.sends[0].fail();
    for (const page of [sending, pausing]) {
      page.leave();
      expect([page.drops, page.sends[0].answer.observed, page.scheduler.actions]).toEqual([[2, 2, 1], false, []]);
    }
  });

  it('panes that were acknowledged are not reported, though the subscriber left before them', () => {
    const page = sender({}, { after: [take(2)] });
    page.track('abcdef');
    page.sends[0].acknowledge();
    page.sends[1].acknowledge();
    expect([page.emitted(), page.drops]).toEqual([['ab', 'cd'], []]);
  });

  it("the source's error is passed on at once", () => {
    const page = sender();
    page.track('abc');
    page.source.error('broken');
    expect([page.errors, page.drops]).toEqual([['broken'], [2, 1]]);
  });

  it('under flushOnError it waits for the flushed panes', () => {
    const page = sender({}, { window: { flushOnError: true } });
    page.track('abc');
    page.source.error('broken');
    page.sends[0].acknowledge();
    expect(page.errors).toEqual([]);
    page.sends[1].acknowledge();
    expect([page.emitted(), page.errors, page.drops]).toEqual([['ab', 'c'], ['broken'], []]);
  });

  it("and stays the pipe's error if those cannot be sent", () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    const page = sender({ retry: { count: 0 } }, { window: { flushOnError: true } });
    page.track('a');
    page.source.error('broken');
    page.sends[0].fail('down');
    expect([page.errors, page.drops, logged.mock.calls]).toEqual([['broken'], [1], [['down']]]);
  });
});

describe('with snapshots', () => {
  it('what waits is sent after a reload, with the same ids, and is not reported', () => {
    const first = durable();
    first.track('abcde');
    first.leave();
    const second = durable({ storage: first.storage });
    second.track('f');
    second.sends[0].acknowledge();
    expect([first.drops, second.sent()]).toEqual([[], [['ab', 'cd'], ['ef']]]);
    expect(second.sends[0].panes[0]).toEqual(first.sends[0].panes[0]);
  });

  it.each([[{ every: '1s' }], [{ on: NEVER }]])('a pane is saved before its send, and gone after: %o', (snapshots) => {
    const held = [];
    const storage = {};
    const page = batcher({ storage, snapshots, delivery: { send: () => [held.push(contentsOf(storage))] } });
    page.track('ab');
    expect([held, contentsOf(storage)]).toEqual([[['ab']], []]);
  });

  it('with on alone, an unsubscribe saves nothing and reports what came after the last save', () => {
    const on = new Subject();
    const page = durable({ snapshots: { on } });
    page.track('abcde');
    on.next();
    page.track('fg');
    page.leave();
    expect([contentsOf(page.storage), page.drops]).toEqual([
      ['ab', 'cd', 'e'],
      [1, 1],
    ]);
  });

  it('a retry of the send saves nothing again, and one of the pipe keeps the id', () => {
    const page = durable({ delivery: { retry: { count: 1 } }, after: [retry(1)] });
    page.track('ab');
    page.sends[0].fail();
    expect(page.saves).toHaveLength(1);
    page.sends[1].fail();
    page.sends[2].acknowledge();
    expect([new Set(idsOf(page)).size, page.emitted(), page.drops]).toEqual([1, ['ab'], []]);
  });

  it('a subscriber that leaves at a pane and comes straight back does not send it again', () => {
    const page = durable({ delivery: { send: () => EMPTY }, after: [take(1), repeat()] });
    page.track('abcd');
    expect(page.emitted()).toEqual(['ab', 'cd']);
  });

  it('panes that wait at completion are saved, and nothing is once they are through', () => {
    const page = durable({ window: { flushOnClose: true } });
    page.track('abc');
    page.source.complete();
    expect(contentsOf(page.storage)).toEqual(['ab', 'c']);
    page.sends[0].acknowledge();
    page.sends[1].acknowledge();
    expect([contentsOf(page.storage), page.isComplete, page.scheduler.actions]).toEqual([[], true, []]);
  });

  it('the two operators may come in either order', () => {
    const storage = {};
    const snapshots = () =>
      lib.withSnapshots({ every: 1, save: (text) => (storage.text = text), restore: storage.text });
    const first = piped(...oneEach(), lib.withDelivery({ send: () => NEVER }), snapshots());
    [1, 2].forEach((time) => first.source.next(time));
    first.subscription.unsubscribe();
    const second = record(EMPTY.pipe(...oneEach(), snapshots(), lib.withDelivery({ send: () => EMPTY })));
    expect(second.values).toEqual([[1], [2]]);
  });

  it('a long backlog drains with few saves', () => {
    const storage = {};
    const first = durable({ storage, size: 1 });
    first.track('x'.repeat(1500));
    first.leave();
    const second = durable({ storage, delivery: { send: () => EMPTY, maxPanes: 50 } });
    expect([second.panes.length, contentsOf(storage)]).toEqual([1500, []]);
    expect(second.saves.length).toBeLessThan(1500 / 50);
  });

  it('full storage is an error, and the pane that could not be saved is reported, not sent', () => {
    const page = durable();
    page.track('a');
    page.pass(1000);
    page.storage.isFull = true;
    page.track('b');
    expect([page.errors[0].message, page.sends, page.drops, contentsOf(page.storage)]).toEqual([
      'full',
      [],
      [1],
      ['a'],
    ]);
  });

  it('with onSaveError the pipe carries on from memory, and saves again when it can', () => {
    const failures = [];
    const page = durable({
      storage: { isFull: true },
      snapshots: { every: '1s', onSaveError: (e) => failures.push(e) },
    });
    page.track('abc');
    page.sends[0].acknowledge();
    page.storage.isFull = false;
    page.leave();
    expect([page.emitted(), page.errors, page.drops, failures.length]).toEqual([['ab'], [], [], 2]);
    expect(contentsOf(page.storage)).toEqual(['c']);
  });
});

describe('ids', () => {
  function idsOfTwoRestores() {
    const first = durable();
    first.track('a');
    first.leave();
    return ['b', 'c'].flatMap((letter) => {
      const page = durable({ storage: { ...first.storage } });
      page.track(letter);
      expect(letters(page.sends[0].panes)).toEqual([`a${letter}`]);
      return idsOf(page);
    });
  }

  it.each([
    ['as it is', globalThis.crypto],
    ['without randomUUID', { getRandomValues: (words) => words.fill(Math.random() * 2 ** 32) }],
    ['missing', undefined],
  ])('differ between two restores of one snapshot, with crypto %s', (_how, crypto) => {
    vi.stubGlobal('crypto', crypto);
    const [one, other] = idsOfTwoRestores();
    expect(one).toMatch(/^[\da-f]{32}-0$/);
    expect(one).not.toBe(other);
  });

  it('differ between two subscriptions to one pipe', () => {
    const panes = of(1, 2).pipe(...oneEach(), lib.withDelivery({ send: () => EMPTY }));
    expect(new Set([...record(panes).panes, ...record(panes).panes].map(({ id }) => id)).size).toBe(4);
  });
});

it.each([
  [{ send: 1 }, 'send is 1; pass a function'],
  [{ onSendError: 1 }, 'onSendError is 1; pass a function'],
  [{ maxPanes: 0 }, 'maxPanes is 0; use a whole number, 1 or more'],
  [{ maxWaiting: 0.5 }, 'maxWaiting is 0.5'],
  [{ retry: 3 }, 'retry: options is 3; pass an object with count, delay'],
  [{ retry: { count: -1 } }, 'retry.count is -1'],
  [{ retry: { delay: '1s' } }, 'retry.delay is "1s"; use a number of milliseconds'],
  [{ retries: 3 }, 'retries is 3; move or remove it'],
])('%o is refused', (options, message) => {
  expect(() => lib.withDelivery({ send: () => EMPTY, ...options })).toThrow(message);
});

it('what changes the values of panes must come before it', () => {
  const delivering = () => NEVER.pipe(...oneEach(), lib.withDelivery({ send: () => EMPTY }));
  expect(() => delivering().pipe(lib.withAggregate(lib.countOf()))).toThrow('comes after withDelivery; move it before');
  expect(() => delivering().pipe(lib.toSeries())).toThrow('cannot follow withDelivery');
});

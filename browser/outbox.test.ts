import { EMPTY, lastValueFrom, of, Subject, throwError, toArray } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { outbox } from './index.js';
import { Browser } from './testing/fake-browser.js';

const KEY = 'analytics:00000000-0000-4000-8000-000000000000';
const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000);
const answerWith = (status) => async () => new Response(null, { status });

let browser, server, warnings;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  [browser, warnings] = [new Browser(), []];
  const taken = new Map();
  server = { answer: answerWith(204), requests: [], events: () => [...taken.values()].flat() };
  vi.stubGlobal('fetch', async (url, options) => {
    const batches = JSON.parse(options.body);
    server.requests.push({ ...options, url, batches, at: Date.now() });
    const response = await server.answer(batches);
    if (response.ok) for (const { id, events } of batches) taken.set(id, events);
    return response;
  });
  vi.spyOn(console, 'warn').mockImplementation((message) => warnings.push(message));
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  expect(warnings).toEqual([]);
});

function visit(options = {}) {
  const [page, events$] = [browser.open(), new Subject()];
  const seen = { batches: [], end: undefined };
  const subscription = events$
    .pipe(page.outbox({ name: 'analytics', size: 2, ...(!options.send && { url: '/events' }), ...options }))
    .subscribe({
      next: ({ value }) => seen.batches.push(value),
      error: (error) => (seen.end = error),
      complete: () => (seen.end = 'complete'),
    });
  return { ...page, events$, seen, subscription, track: (...events) => events.forEach((event) => events$.next(event)) };
}

describe('requests', () => {
  it('leave at 50 events or after 5 s, as JSON with ids', async () => {
    const page = visit({ size: undefined });
    page.track(...Array(51).fill('a'));
    await pass(4.9);
    expect(server.requests).toMatchObject([
      {
        url: '/events',
        method: 'POST',
        keepalive: true,
        headers: { 'content-type': 'application/json' },
        batches: [{ id: expect.any(String), events: Array(50).fill('a') }],
      },
    ]);
    await pass(0.2);
    expect(page.seen.batches.map((events) => events.length)).toEqual([50, 1]);
  });

  it.each([[{ 'X-Key': 'k' }], [new Headers({ 'X-Key': 'k' })], [[['X-Key', 'k']]]])(
    'take the headers %o beside their own',
    (headers) => {
      visit({ request: { headers, credentials: 'include', method: undefined } }).track('a', 'b');
      expect(server.requests[0]).toMatchObject({ method: 'POST', credentials: 'include' });
      expect(server.requests[0].headers).toEqual({ 'content-type': 'application/json', 'x-key': 'k' });
    },
  );

  it('are tried again if request fails, even with a 400 of its own', async () => {
    const request = vi.fn(() => ({})).mockRejectedValueOnce({ status: 400 });
    visit({ request }).track('a', 'b');
    await pass(2);
    expect(server.events()).toEqual(['a', 'b']);
  });

  it('stay within the quota of keepalive, counted in bytes, or do without it', async () => {
    visit({ size: 1 }).track('a', ...Array(3).fill('é'.repeat(14_000)), 'é'.repeat(40_000));
    await pass(1);
    expect(server.requests.map(({ batches, keepalive }) => ({ batches: batches.length, keepalive }))).toEqual([
      { batches: 1, keepalive: true },
      { batches: 2, keepalive: true },
      { batches: 1, keepalive: true },
      { batches: 1, keepalive: false },
    ]);
  });

  it.each([
    [1, 10],
    [1_000_000, 110],
  ])('of %i bytes are given up after %i s', async (bytes, seconds) => {
    const onSendError = vi.fn();
    server.answer = () => new Promise(() => undefined);
    visit({ size: 1, onSendError }).track('x'.repeat(bytes));
    await pass(seconds - 0.1);
    expect(onSendError).not.toHaveBeenCalled();
    await pass(0.2);
    expect(onSendError.mock.calls).toMatchObject([[{ name: 'TimeoutError' }, [{ count: 1 }]]]);
    expect(server.requests[0].signal.aborted).toBe(true);
  });

  it.each(['online', 'pagehide'])('back off to 30 s with one warning, until %s ends the pause', async (type) => {
    server.answer = answerWith(503);
    const [page, start] = [visit(), Date.now()];
    page.track('a', 'b');
    await pass(100);
    page.fire(type);
    expect(server.requests.map(({ at }) => (at - start) / 1000)).toEqual([0, 1, 3, 7, 15, 31, 61, 91, 100]);
    expect(warnings.splice(0)).toEqual([expect.stringContaining("outbox 'analytics' cannot send")]);
  });
});

describe('drops', () => {
  it('are reported once, though the server fails while it is asked batch by batch', async () => {
    const onDropped = vi.fn();
    let failures = 2;
    server.answer = async (batches) => {
      const events = batches.flatMap(({ events }) => events);
      return new Response(null, { status: events.includes('bad') ? 422 : events[0] === 'c' && failures-- ? 503 : 204 });
    };
    const page = visit({ size: 1, onDropped });
    page.track('a', 'b', 'bad', 'c');
    await pass(10);
    const sent = server.requests.map(({ batches }) => batches.flatMap(({ events }) => events).join());
    expect(sent).toEqual(['a', 'b,bad,c', 'b', 'bad', 'c', 'c', 'c']);
    expect(page.seen.batches).toEqual([['a'], ['b'], ['c']]);
    expect(onDropped.mock.calls).toMatchObject([[{ reason: 'refused', status: 422, events: ['bad'] }]]);
  });

  it.each([400, 413, 422])('by a %i give one warning without onDropped', async (status) => {
    server.answer = answerWith(status);
    visit().track('a', 'b', 'c', 'd');
    await pass(1);
    expect(warnings.splice(0)).toEqual([expect.stringContaining("dropped events as 'refused'")]);
  });

  it('take an event that JSON cannot hold, and not its batch', async () => {
    const [onDropped, circle] = [vi.fn(), {}];
    circle.self = circle;
    visit({ onDropped }).track('a', { n: 1n }, circle, 'b');
    await pass(1);
    expect(server.events()).toEqual(['a', 'b']);
    expect(onDropped.mock.calls.flat()).toMatchObject([
      { reason: 'invalid', events: [{ n: 1n }] },
      { reason: 'invalid', events: [circle] },
    ]);
  });

  it('take a stored batch that JSON cannot hold', async () => {
    const onDropped = vi.fn();
    const before = visit({ size: 1, send: () => new Subject() });
    before.track('a', 1n, 'b');
    before.leave();
    visit({ onDropped });
    await pass(5);
    expect(server.events()).toEqual(['a', 'b']);
    expect(onDropped.mock.calls).toMatchObject([[{ reason: 'invalid', events: [1n] }]]);
  });
});

describe('send', () => {
  it.each([
    ['a response', answerWith(413)],
    ['a list of responses', () => [answerWith(413)()]],
    ["Angular's error", () => throwError(() => ({ status: 413 }))],
    ["axios's error", () => Promise.reject({ response: { status: 413 } })],
  ])('can refuse by %s', async (_kind, refuse) => {
    const onDropped = vi.fn();
    const page = visit({ size: 1, onDropped, send: ([{ value }]) => (value[0] === 'bad' ? refuse() : []) });
    page.track('bad', 'a');
    await pass(1);
    expect(onDropped.mock.calls).toMatchObject([[{ reason: 'refused', status: 413, events: ['bad'] }]]);
    expect(page.seen.batches).toEqual([['a']]);
  });

  it.each([
    ['a 503', answerWith(503)],
    ['a rejection with no reason', () => Promise.reject()],
    ['a throw', () => JSON.parse('')],
  ])('is tried again after %s', async (_kind, fail) => {
    const page = visit({ send: vi.fn(() => []).mockImplementationOnce(fail) });
    page.track('a', 'b');
    await pass(0.9);
    expect(page.seen.batches).toEqual([]);
    await pass(0.2);
    expect(page.seen.batches).toEqual([['a', 'b']]);
  });

  it('is an error if it gives nothing to wait for', () => {
    const page = visit({ send: () => true });
    page.track('a', 'b');
    expect(page.seen.end.message).toMatch(/^outbox: the result of send is true; return a Promise/);
  });
});

describe('storage', () => {
  async function textOfOneEvent() {
    const page = visit();
    page.track('stored');
    await pass(1.5);
    page.crash();
    const [[key, text]] = Object.entries(browser.storage);
    Reflect.deleteProperty(browser.storage, key);
    return text;
  }

  it('holds class instances and functions as the server would get them', async () => {
    class Click {
      at = new Date(0);
    }
    const page = visit({ size: 5 });
    page.track(new Click(), { name: 'a', undo: () => undefined });
    await pass(1.5);
    page.crash();
    visit();
    await pass(5);
    expect(server.events()).toEqual([{ at: '1970-01-01T00:00:00.000Z' }, { name: 'a' }]);
  });

  it.each([
    ['a newer snapshot', (text) => text.replace(/"version":\d+/, '"version":99'), 'left it alone'],
    ['other data', () => '{"theme":"dark"}', 'left it alone'],
    ['cut text', (text) => text.slice(0, -10), 'removed it'],
    ['edited text', (text) => text.replace('stored', 'edited'), 'removed it'],
  ])('with %s gives a warning, and the outbox carries on', async (_kind, change, fate) => {
    const text = (browser.storage[KEY] = change(await textOfOneEvent()));
    visit().track('a');
    await pass(60);
    expect(server.events()).toEqual(['a']);
    expect(browser.storage[KEY]).toBe(fate === 'removed it' ? undefined : text);
    expect(warnings.splice(0)).toEqual([expect.stringContaining(fate)]);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('keeps the batches that it had when it fills up', async () => {
    server.answer = answerWith(503);
    const page = visit({ onSendError: () => undefined });
    page.track('a', 'b', 'c');
    await pass(1.5);
    browser.quota = Object.values(browser.storage)[0].length;
    page.track('x'.repeat(5000));
    page.leave();
    server.answer = answerWith(204);
    visit();
    await pass(5);
    expect(server.events()).toEqual(['a', 'b']);
    expect(warnings.splice(0)).toEqual([expect.stringContaining('cannot save')]);
  });

  it('without locks, loses nothing that a living tab saves while another sends for it', async () => {
    browser.hasLocks = false;
    const answer = new Subject();
    const owner = visit({ send: () => new Subject() });
    const other = visit({ send: () => answer });
    owner.track('a', 'b');
    await pass(5);
    owner.track('c');
    owner.leave();
    answer.complete();
    await pass(5);
    expect(other.seen.batches.flat()).toContain('c');
    expect(browser.storage).toEqual({});
  });

  it('is not sent again by the page itself after Back', async () => {
    server.answer = answerWith(503);
    const page = visit({ onSendError: () => undefined });
    page.track('a');
    page.fire('pagehide');
    page.fire('pageshow');
    await pass(10);
    server.answer = answerWith(204);
    await pass(30);
    expect(page.seen.batches).toEqual([['a']]);
    expect(Object.keys(browser.storage)).toHaveLength(1);
  });
});

describe('the end', () => {
  it('of the source sends the rest and the leftovers, and waits for no living tab', async () => {
    const [gone, alive] = [visit(), visit({ wait: '1h' })];
    gone.track('left');
    alive.track('not yet');
    await pass(1.5);
    gone.crash();
    const batches = lastValueFrom(
      of('a').pipe(browser.open().outbox({ name: 'analytics', url: '/events' }), toArray()),
    );
    await pass(5);
    expect((await batches)[0].value).toEqual(['a']);
    expect(server.events()).toEqual(['a', 'left']);
    expect(Object.values(browser.storage)).toEqual([expect.stringContaining('not yet')]);
  });

  it('of an empty source comes after the leftovers', async () => {
    const gone = visit();
    gone.track('left');
    gone.subscription.unsubscribe();
    const batch = lastValueFrom(EMPTY.pipe(browser.open().outbox({ name: 'analytics', url: '/events' })));
    await pass(5);
    expect((await batch).value).toEqual(['left']);
    expect(browser.storage).toEqual({});
  });

  it('by an error comes after the open batch is sent', async () => {
    const page = visit();
    page.track('a');
    page.events$.error('broken');
    await pass(1);
    expect(page.seen).toEqual({ batches: [['a']], end: 'broken' });
  });

  it.each([true, false])('by unsubscribing leaves the rest to the next outbox (locks: %s)', async (hasLocks) => {
    browser.hasLocks = hasLocks;
    const page = visit();
    page.track('a');
    page.subscription.unsubscribe();
    await pass(0);
    expect({ timers: vi.getTimerCount(), requests: server.requests }).toEqual({ timers: 0, requests: [] });
    visit();
    await pass(5);
    expect(server.events()).toEqual(['a']);
  });
});

it('on a server, holds no timer, sends nothing and warns once', () => {
  const events$ = new Subject();
  events$.pipe(outbox({ name: 'analytics', url: '/events', size: 1 })).subscribe();
  expect(warnings).toEqual([]);
  events$.next('a');
  events$.next('b');
  expect({ timers: vi.getTimerCount(), requests: server.requests }).toEqual({ timers: 0, requests: [] });
  expect(warnings.splice(0)).toEqual([expect.stringContaining("dropped events as 'noBrowser': there is no document")]);
});

it('in a worker, sends from memory with a warning', async () => {
  vi.stubGlobal('importScripts', () => undefined);
  await lastValueFrom(of('a').pipe(outbox({ name: 'analytics', url: '/events' })));
  expect(server.events()).toEqual(['a']);
  expect(warnings.splice(0)).toEqual([expect.stringContaining('cannot save')]);
});

it.each([
  [{ name: '' }, 'name is ""; name its storage'],
  [{ url: undefined }, 'url is undefined; say where to post'],
  [{ send: () => [] }, 'url is "/events"; remove it or send'],
  [{ url: undefined, send: () => [], request: {} }, 'request is {}; it goes with url'],
  [{ request: 'token' }, 'request is "token"; pass options for fetch'],
  [{ request: { signal: new AbortController().signal } }, 'make request a function'],
  [{ size: 0 }, 'size is 0; use a whole number'],
  [{ wait: 'soon' }, 'wait is "soon"'],
  [{ onDropped: true }, 'onDropped is true; pass a function'],
  [{ headers: {} }, 'headers is {}; move or remove it'],
])('refuses %o', (options, message) => {
  expect(() => outbox({ name: 'analytics', url: '/events', ...options })).toThrow(message);
});

import { Subject } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeHost, piped } from '../testing/subscription.js';
import * as lib from './index.js';

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const NOON = Date.UTC(2025, 2, 3, 12);

let warn;
beforeEach(() => (warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined)));
afterEach(() => vi.restoreAllMocks());

/** The count of the last minute, over elements that are their own timestamps. */
function view(options = {}, { time = NOON, restore, snapshots, before = [], isEventTime = true, ...rest } = {}) {
  const host = fakeHost(time);
  const on = new Subject();
  const saves = [];
  const drops = [];
  const common = { window: lib.sliding('1m', '1s'), scheduler: host, onDropped: (drop) => drops.push(drop), ...rest };
  const seen = piped(
    isEventTime ? lib.windowByEventTime({ ...common, timestamp: Number }) : lib.windowByProcessingTime(common),
    ...before,
    lib.withAggregate(lib.countOf()),
    lib.withSnapshots({ on, restore, save: (text) => saves.push(text), ...snapshots }),
    lib.toSeries({ fill: 0, ...options }),
  );
  const page = Object.assign(seen, {
    host,
    saves,
    drops,
    trueTime: NOON,
    latest: () => seen.panes.at(-1),
    count: () => page.latest().rows[0].values.at(-1),
    send: (...elements) => elements.forEach((element) => seen.source.next(element)),
    save: () => (on.next(), saves.at(-1)),
    /** One element a second, stamped with the true time. */
    feed(duration, copies = 1) {
      for (let left = duration; left > 0; left -= SECOND) {
        host.pass(SECOND / 2);
        page.send(...Array(copies).fill((page.trueTime += SECOND) - SECOND / 2));
        host.pass(SECOND / 2 - 1);
        host.time++;
      }
    },
  });
  return page;
}

const old = [0, 1, 2].map((index) => NOON - 40 * MINUTE + index);

describe('clock: true', () => {
  it('gives a series with no element, and scrolls while empty', () => {
    const { host, latest } = view({ clock: true });
    host.pass(50);
    expect(latest()).toMatchObject({ now: NOON + 50, newest: undefined, rows: [{ values: [0] }] });
    host.pass(10 * SECOND);
    expect(latest().now).toBe(NOON + 10 * SECOND);
  });

  it('does not take old elements for the present, and says how old they are', () => {
    const { host, send, latest, panes } = view({ clock: true });
    send(...old);
    host.pass(MINUTE);
    expect([...new Set(panes.map(({ rows }) => rows[0].values[0]))]).toEqual([0]);
    expect(latest()).toMatchObject({ now: NOON + MINUTE, newest: old[2] });
    expect(warn).not.toHaveBeenCalled();
  });

  it('stands at a timestamp that is ahead of the clock, until the clock passes it', () => {
    const { host, send, latest } = view({ clock: true });
    send(NOON + 5 * SECOND);
    host.pass(3 * SECOND);
    expect(latest().now).toBe(NOON + 5 * SECOND);
    host.pass(4 * SECOND);
    expect(latest().now).toBe(NOON + 7 * SECOND);
  });

  it('follows a clock that is set back', () => {
    const page = view({ clock: true }, { time: NOON + HOUR });
    page.feed(MINUTE);
    page.host.time -= HOUR;
    page.feed(5 * SECOND);
    expect(page.count()).toBe(60);
  });

  it('is refused beside scroll: false, and so is anything but a flag', () => {
    expect(() => lib.toSeries({ clock: true, scroll: false })).toThrow(/scroll is false; remove it/);
    expect(() => lib.toSeries({ clock: 'host' })).toThrow(/clock is "host"/);
  });
});

describe('a view that is behind the clock', () => {
  it.each([lib.sliding('1m', '1s'), lib.tumbling('10m')])('gives one warning, on $name', (window) => {
    const { host, send } = view({}, { window });
    send(...old.map((time) => time - 10 * MINUTE));
    host.pass(15 * SECOND);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^toSeries: .*3000 s old.*clock: true.*scroll: false/)]]);
    send(old[0]);
    host.pass(HOUR);
    expect(warn).toHaveBeenCalledOnce();
  });

  it.each([{ clock: false }, { scroll: false }])('gives none under %j', (options) => {
    const { host, send, count } = view(options);
    send(...old);
    host.pass(30 * SECOND);
    expect(count()).toBe(3);
    expect(warn).not.toHaveBeenCalled();
  });

  it('gives none if live elements follow the history', () => {
    const page = view();
    page.send(...old);
    page.host.pass(5 * SECOND);
    page.feed(MINUTE);
    expect(warn).not.toHaveBeenCalled();
  });
});

describe('a lead is not for ever', () => {
  const stampedAhead =
    (...leads) =>
    (page) =>
      page.send(...leads.map((lead) => page.trueTime + lead));
  function aheadOnFastClock(page) {
    page.host.time += DAY;
    page.feed(2 * MINUTE);
    page.send(page.trueTime + HOUR);
  }

  it.each([
    ['the clock steps 45 s forward', {}, (page) => (page.host.time += 45 * SECOND)],
    ['the clock steps 5 s forward', {}, (page) => (page.host.time += 5 * SECOND)],
    ['an element is stamped 45 s ahead', {}, stampedAhead(45 * SECOND)],
    ['an element is stamped a year ahead', {}, stampedAhead(365 * DAY)],
    ['an element is stamped a year ahead of a view by the clock', { clock: true }, stampedAhead(365 * DAY)],
    ['one is stamped a year ahead, and the next a day', {}, stampedAhead(365 * DAY, DAY)],
    ['two are stamped ahead of a view by the clock', { clock: true }, stampedAhead(HOUR, HOUR - 5 * SECOND)],
    ['one is stamped ahead by less than the clock is fast', {}, aheadOnFastClock],
  ])('when %s', (_what, options, upset) => {
    const page = view(options, { before: [lib.withDistinct(Number, { within: '10s' })] });
    page.feed(2 * MINUTE, 2);
    upset(page);
    page.feed(3 * MINUTE, 2);
    expect(page.count()).toBe(60);
    expect(page.latest().newest).toBe(page.trueTime - SECOND / 2);
    page.send(0);
    expect(page.drops.at(-1).watermark).toBe(page.trueTime - MINUTE - 1);
  });

  it('shows no row for a key whose only element is still ahead, and opens its own snapshot', () => {
    const settings = { window: lib.tumbling('1s'), key: (time) => (time > NOON + HOUR ? 'wrong' : 'right') };
    const page = view({ last: '5m' }, settings);
    page.feed(10 * SECOND);
    page.send(NOON + DAY);
    page.feed(70 * SECOND);
    expect(page.latest().rows.map(({ key }) => key)).toEqual(['right']);
    const next = view({ last: '5m' }, { ...settings, restore: page.save(), time: page.host.time });
    next.host.pass(50);
    expect(next.errors).toEqual([]);
    expect(next.latest().now).toBe(page.trueTime + 50);
  });

  it('though the page is reloaded every 20 s', () => {
    let page = view();
    page.send(NOON + 45 * SECOND);
    for (let visit = 0; visit < 6; visit++) {
      const { trueTime } = page;
      page = Object.assign(view({}, { restore: page.save(), time: trueTime }), { trueTime });
      page.feed(20 * SECOND);
    }
    expect(page.count()).toBe(60);
  });

  it('but two stragglers or history newest first do not bring the view back, nor any history the newest timestamp', () => {
    const { host, send, latest } = view({ last: '1h' });
    send(NOON, NOON - 5 * MINUTE);
    host.pass(2 * MINUTE);
    send(NOON - 4 * MINUTE);
    host.pass(SECOND);
    expect(latest().now).toBe(NOON + 121 * SECOND);
    for (let page = 1; page < 100; page++) {
      send(NOON - 5 * MINUTE - page * SECOND);
      host.pass(SECOND);
    }
    expect(latest().now).toBe(NOON + 220 * SECOND);
    for (let page = 1; page < 100; page++) {
      send(NOON - 5 * MINUTE + page * 3 * SECOND);
      host.pass(SECOND);
    }
    expect(latest().newest).toBe(NOON);
  });
});

describe('a restore', () => {
  it.each([{}, { clock: true }])(
    'in processing time, from a clock a day fast, takes the host’s time: %j',
    (options) => {
      const fast = view(options, { isEventTime: false, time: NOON + DAY });
      fast.feed(10 * SECOND);
      const page = view(options, { isEventTime: false, restore: fast.save() });
      page.feed(3 * SECOND);
      expect(page.latest()).toMatchObject({ now: NOON + 2550, rows: [{ values: [3] }] });
      page.host.time += DAY;
      page.feed(SECOND);
      expect(page.count()).toBe(1);
    },
  );

  it('in event time, from a clock a day fast, scrolls on from where it stood, and judges maxAhead anew', () => {
    const watermark = lib.boundedOutOfOrderness(0, { maxAhead: '1h' });
    const fast = view({}, { watermark, time: NOON + DAY });
    fast.feed(10 * SECOND);
    const page = view({}, { watermark, restore: fast.save() });
    page.send(NOON + 2 * HOUR);
    page.host.pass(5 * SECOND);
    expect(page.latest()).toMatchObject({ now: NOON + 15 * SECOND, rows: [{ values: [10] }] });
    expect(page.drops).toMatchObject([{ reason: 'tooFarAhead' }]);
  });

  it('under a longer last opens once what was forgotten is out of view', () => {
    const first = view({ last: '1m' });
    first.feed(5 * MINUTE);
    const restore = first.save();
    expect(view({ last: '1h' }, { restore, time: first.host.time }).errors).toMatchObject([{ reason: 'mismatch' }]);
    const nextDay = view({ last: '1h' }, { restore, time: NOON + DAY });
    nextDay.host.pass(50);
    expect(nextDay.errors).toEqual([]);
    expect(nextDay.latest().windows).toHaveLength(3600);
    expect(view({ last: '1h' }, { restore: nextDay.save(), time: NOON + DAY }).errors).toEqual([]);
  });
});

it.each([{}, { clock: true }])('a view that only scrolls is not saved again: %j', (options) => {
  const { host, send, saves, panes } = view(options, { snapshots: { every: '1s' } });
  send(NOON);
  host.pass(SECOND);
  // The host's `pass` is for one timer, and here the saver has another.
  for (let tick = 0; tick < 30; tick++) {
    host.time += SECOND;
    host.wake();
  }
  expect(panes.length).toBeGreaterThanOrEqual(30);
  expect(saves).toHaveLength(1);
});

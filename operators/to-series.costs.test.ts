import { describe, expect, it } from 'vitest';
import { fakeHost, piped } from '../testing/subscription.js';
import * as lib from './index.js';

/** How many items `shift` and `splice` have to move. */
function itemsMovedBy(action) {
  let items = 0;
  const { shift, splice } = Array.prototype;
  Array.prototype.shift = function () {
    items += this.length;
    return shift.call(this);
  };
  Array.prototype.splice = function (from, ...rest) {
    items += this.length - from;
    return splice.call(this, from, ...rest);
  };
  try {
    action();
  } finally {
    Object.assign(Array.prototype, { shift, splice });
  }
  return items;
}

function chart(window, aggregate, last, key) {
  const host = fakeHost();
  const seen = piped(
    lib.windowByEventTime({ window, timestamp: Number, key, scheduler: host }),
    lib.withAggregate(aggregate),
    lib.toSeries({ last, fill: 0 }),
  );
  const send = (from, to) => {
    for (let time = from; time < to; time++) seen.source.next(time);
  };
  return Object.assign(seen, { host, send });
}

describe('a full view forgets in linear time', () => {
  const WINDOWS = 5000;

  it.each([
    ['at one element after a long gap', 100 * WINDOWS, 100 * WINDOWS + 1, 1],
    ['as it moves on window by window', WINDOWS, 2 * WINDOWS, WINDOWS],
  ])('%s', (_how, from, to, total) => {
    const { send, source, panes } = chart(lib.tumbling(1), lib.countOf(), WINDOWS);
    send(0, WINDOWS);
    expect(itemsMovedBy(() => send(from, to))).toBeLessThan(100 * WINDOWS);
    source.complete();
    expect(panes.at(-1).rows[0].values.reduce((a, b) => a + b)).toBe(total);
  });
});

describe('the first series after history, on long sliding windows', () => {
  const [SIZE, LAST, KEYS] = [900, 300, 10];

  function afterHistory() {
    const work = { merges: 0 };
    const aggregate = {
      initial: { count: 0 },
      add: ({ count }) => ({ count: count + 1 }),
      merge: (a, b) => (work.merges++, { count: a.count + b.count }),
      result: ({ count }) => count,
      commutative: true,
    };
    const page = chart(lib.sliding(SIZE * KEYS, KEYS), aggregate, LAST * KEYS, (time) => time % KEYS);
    const end = (SIZE + LAST + 10) * KEYS;
    page.send(0, end);
    page.host.time += 50;
    return { ...page, work, end };
  }

  const recount = ({ windows }, end) =>
    windows.map((window) => Math.ceil((Math.min(window.end, end) - window.start) / KEYS));

  it('takes a few merges for each window, and a bounded number in each task', () => {
    const { host, panes, work, end } = afterHistory();
    const tasks = [];
    while (!panes.length) {
      work.merges = 0;
      host.wake();
      tasks.push(work.merges);
    }
    expect(Math.max(...tasks)).toBeLessThan(3000);
    expect(tasks.reduce((a, b) => a + b)).toBeLessThan(KEYS * (SIZE + 8 * LAST));
    for (const { values } of panes[0].rows) expect(values).toEqual(recount(panes[0], end));
  });

  it.each([
    ['alone', (aggregate) => aggregate],
    ['in combine', (aggregate) => lib.combine({ aggregate })],
  ])('merges fewer long lists in each task: %s', (_how, wrap) => {
    let items = 0;
    const list = {
      initial: [],
      add: (times, time) => [...times, time],
      merge: (a, b) => ((items += b.length), a.concat(b)),
      result: (times) => times.length,
      commutative: true,
    };
    const { host, panes, send } = chart(lib.sliding(4000, 20), wrap(list), 4000);
    send(0, 8000);
    for (host.time += 50; !panes.length; items = 0) {
      host.wake();
      expect(items).toBeLessThan(120_000);
    }
  });

  it('holds the elements that come meanwhile, which do none of the work', () => {
    const { host, panes, work, send, end } = afterHistory();
    let time = end;
    for (host.wake(); !panes.length; host.wake()) {
      work.merges = 0;
      send(time, (time += KEYS));
      expect(work.merges).toBe(0);
    }
    expect(time).toBeGreaterThan(end);
    for (const { values } of panes[0].rows) expect(values).toEqual(recount(panes[0], time));
  });

  it('is finished at once by completion', () => {
    const { host, panes, source, end } = afterHistory();
    host.wake();
    source.complete();
    expect(panes).toHaveLength(1);
    for (const { values } of panes[0].rows) expect(values).toEqual(recount(panes[0], end));
  });
});

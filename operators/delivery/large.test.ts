import { EMPTY, NEVER, range, Subject, take, tap } from 'rxjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { virtualTime } from '../../testing/batcher.js';
import { piped, record } from '../../testing/subscription.js';
import * as lib from '../index.js';

afterEach(() => void vi.restoreAllMocks());

describe('a step that makes 3,600 panes for each key', () => {
  function hourly(keys, aggregate, options = {}) {
    const counts = { reported: 0 };
    const onDropped = ({ count }) => (counts.reported += count);
    const panes = range(keys).pipe(
      lib.windowByEventTime({ window: lib.sliding('1h', '1s'), timestamp: () => 0, key: Number, onDropped }),
      lib.withAggregate(aggregate),
      lib.withSnapshots({ every: '1s', save: String, ...options }),
    );
    return { panes, counts };
  }

  it('lets them leave as they are made', () => {
    let [made, emitted, mostHeld] = [0, 0, 0];
    const { panes } = hourly(4, { initial: 0, add: () => 0, result: () => made++ });
    panes.subscribe(() => (mostHeld = Math.max(mostHeld, made - ++emitted)));
    expect(emitted).toBe(14_400);
    expect(mostHeld).toBeLessThanOrEqual(10_000);
  });

  it('meets maxWaiting before it is over, and all is reported', () => {
    const { panes, counts } = hourly(30, lib.countOf());
    const seen = record(panes.pipe(lib.withDelivery({ send: () => NEVER, maxWaiting: 1000 })));
    expect(seen.errors[0].message).toMatch(/ 101\d{3} panes wait, which is over maxWaiting \(1000\)/);
    expect(counts.reported).toBe(108_000);
  });

  it('is given up if its subscriber leaves, with no save and all reported', () => {
    const [logged, save] = [vi.spyOn(console, 'error').mockImplementation(() => undefined), vi.fn()];
    const { panes, counts } = hourly(32, lib.countOf(), { save });
    record(panes.pipe(take(1)));
    expect(logged.mock.calls).toMatchObject([[{ message: expect.stringContaining('too many to save') }]]);
    expect(save).not.toHaveBeenCalled();
    expect(counts.reported).toBe(115_200 - 1);
  });
});

describe('with 2,000 open sessions and a synchronous send', () => {
  function sessions(options = {}) {
    const [scheduler, flushOn, store, unsavedIds] = [virtualTime(), new Subject(), { text: '', saves: 0 }, []];
    const save = (text) => Object.assign(store, { text, saves: store.saves + 1 });
    function send(panes) {
      unsavedIds.push(...panes.filter(({ id }) => !store.text.includes(`"${id}"`)));
      return EMPTY;
    }
    const page = piped(
      lib.windowByEventTime({ window: lib.session(2000), timestamp: Number, key: Number, scheduler, flushOn }),
      lib.withAggregate(lib.countOf()),
      lib.withSnapshots({ on: NEVER, save }),
      lib.withDelivery({ send, ...options }),
    );
    for (let time = 0; time < 2500; time++) page.source.next(time);
    return Object.assign(page, { store, unsavedIds, scheduler, flushOn });
  }

  it('panes share their saves, none is sent before it is saved, and none waits long', () => {
    const page = sessions();
    page.scheduler.pass(500);
    expect(page.panes).toHaveLength(500);
    expect(page.store.saves).toBeLessThan(50);
    expect(page.unsavedIds).toEqual([]);
    expect(page.scheduler.actions).toEqual([]);
  });

  it('a flush is sent at once all the same', () => {
    const page = sessions();
    page.flushOn.next();
    expect(page.panes).toHaveLength(2500);
  });

  it('waiting for a save does not run into maxWaiting', () => {
    expect(sessions({ maxWaiting: 100 }).errors).toEqual([]);
  });
});

it.each([
  ['every', { every: '1s' }, tap(), []],
  ['on alone, under delivery', { on: NEVER }, lib.withDelivery({ send: () => EMPTY }), [1]],
])('an unsubscribe finds what is lost without opening the snapshot again: %s', (_how, saving, after, lost) => {
  const [store, drops] = [{}, []];
  const open = (options, ...rest) =>
    piped(
      lib.windowByEventTime({ window: lib.tumbling(10), timestamp: Number, onDropped: (d) => drops.push(d.count) }),
      lib.withSnapshots({ ...options, save: (text) => (store.text = text), restore: store.text }),
      ...rest,
    );
  const first = open({ every: 1 });
  first.source.next(1);
  first.subscription.unsubscribe();
  const second = open(saving, after);
  second.source.next(2);
  const parse = vi.spyOn(JSON, 'parse');
  second.subscription.unsubscribe();
  expect(parse.mock.calls.filter(([text]) => text.includes('rxjs-event-time'))).toEqual([]);
  expect(drops).toEqual(lost);
});

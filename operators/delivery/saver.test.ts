import { defer, NEVER, of, repeat, retry, Subject, take, tap, throwError } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { batcher, contentsOf, letters, summary, virtualTime } from '../../testing/batcher.js';
import { piped, record } from '../../testing/subscription.js';
import * as lib from '../index.js';

const saving = (rest = {}) => batcher({ snapshots: { every: '1s' }, size: 10, ...rest });

/** Event-time windows over [key, time] pairs, whose trigger throws at the time 99. */
function windowed(window, { storage = {}, answer = () => 'CONTINUE', ...options } = {}) {
  const [scheduler, drops] = [virtualTime(), []];
  const onElement = (_state, [, time]) => (time === 99 ? JSON.parse('{') : answer(time));
  const page = piped(
    lib.windowByEventTime({
      window,
      scheduler,
      key: ([key]) => key,
      timestamp: ([, time]) => time,
      watermark: lib.manualWatermarks(),
      onDropped: (drop) => drops.push(drop.reason === 'unfired' ? `${drop.key}: ${drop.count}` : drop.reason),
      ...options,
    }),
    lib.withTrigger(lib.defineTrigger({ initial: 0, onElement, onMerge: () => ({ state: 0 }) })),
    lib.withSnapshots({ every: 10, save: (text) => (storage.text = text), restore: storage.text }),
  );
  const feed = (text) => text.split(' ').forEach((each) => page.source.next([each[0], Number(each.slice(1))]));
  return Object.assign(page, { drops, feed, pass: scheduler.pass });
}

describe('every', () => {
  it('saves that long after the first change, once, and then holds no timer of its own', () => {
    const page = saving();
    page.pass(300);
    page.track('a');
    page.pass(900);
    page.track('b');
    page.pass(100);
    expect([page.saves, contentsOf(page.storage)]).toEqual([[1300], ['ab']]);
    page.pass(60_000);
    // The batch left at its timeout, which was a change too.
    expect([page.saves, contentsOf(page.storage), page.scheduler.actions]).toEqual([[1300, 6300], [], []]);
  });

  it('a save by signal makes the timer needless', () => {
    const on = new Subject();
    const page = saving({ snapshots: { every: '1s', on } });
    page.track('a');
    on.next();
    page.pass(2000);
    expect(page.saves).toEqual([0]);
  });

  it.each([
    ['an unsubscribe', (page) => page.leave()],
    ['an error of the source', (page) => page.source.error('broken')],
  ])('saves at %s, and reports nothing', (_when, stop) => {
    const page = saving();
    page.track('ab');
    stop(page);
    expect([contentsOf(page.storage), page.drops, page.scheduler.actions]).toEqual([['ab'], [], []]);
  });

  it('saves at an invalid element', () => {
    const page = saving({ window: { key: (letter) => (letter === '!' ? {} : undefined) } });
    page.track('ab!');
    expect([contentsOf(page.storage), page.drops, page.errors.length]).toEqual([['ab'], [], 1]);
  });

  it('saves nothing after completion, when the text may have been removed', () => {
    const storage = {};
    const page = saving({ storage, after: [tap({ complete: () => delete storage.text })] });
    page.source.complete();
    expect([page.saves, storage]).toEqual([[0], {}]);
  });

  it('leaves alone a text that it could not open', () => {
    const page = saving({ storage: { text: 'rubbish' } });
    expect([page.errors[0].name, page.storage.text]).toEqual(['SnapshotError', 'rubbish']);
  });

  it('keeps the panes of a step that its subscriber left before, for the next', () => {
    const [storage, drops] = [{}, []];
    const panes = (source) =>
      source.pipe(
        lib.windowByEventTime({
          window: lib.tumbling(10),
          timestamp: Number,
          key: Number,
          onDropped: (d) => drops.push(d),
        }),
        lib.withSnapshots({ every: 1, save: (text) => (storage.text = text), restore: () => storage.text }),
      );
    expect(record(panes(of(1, 2, 3)).pipe(take(1))).values).toEqual([[1]]);
    expect([record(panes(of(4))).values, drops]).toEqual([[[2], [3], [4]], []]);
  });

  it('when the last save fails, what the one before lacks is reported', () => {
    const failures = [];
    const page = saving({ snapshots: { every: '1s', onSaveError: (error) => failures.push(error.message) } });
    page.track('abc');
    page.pass(1000);
    page.storage.isFull = true;
    page.track('de');
    page.leave();
    expect([contentsOf(page.storage), page.drops, failures]).toEqual([['abc'], [2], ['full']]);
  });

  it.each([{ every: '1s' }, {}])('a save that failed is tried again, ever less often: %o', (when) => {
    const [on, failedAt] = [new Subject(), []];
    const onSaveError = () => failedAt.push(page.scheduler.now() / 1000);
    const snapshots = { ...when, on, onSaveError };
    const page = saving({ storage: { isFull: true }, snapshots, timeout: '1h' });
    page.track('a');
    page.pass(1000);
    if (!when.every) on.next();
    page.pass(70_000);
    page.storage.isFull = false;
    page.pass(60_000);
    expect(failedAt).toEqual([1, 2, 4, 8, 16, 32, 62]);
    expect(page.saves).toEqual([92_000]);
    expect(contentsOf(page.storage)).toEqual(['a']);
  });

  it.each([
    [{}, "on is undefined; pass an Observable, or say how often to save with every: '1s'"],
    [{ every: 'often' }, 'every is "often"'],
    [{ every: -1 }, 'every is -1'],
    [{ every: 1, onSaveError: 1 }, 'onSaveError is 1; pass a function'],
  ])('%o is refused', (options, message) => {
    expect(() => lib.withSnapshots({ save: String, ...options })).toThrow(message);
  });
});

describe('after a step that failed halfway, the reports are of what the last snapshot lacks', () => {
  it('key by key', () => {
    const page = windowed(lib.tumbling(100));
    page.feed('a1 a2 b1 c1');
    page.pass(10);
    page.feed('a3 b2 b3 d99');
    expect(page.drops).toEqual(['a: 1', 'b: 2', 'd: 1']);
  });

  it('with a restored snapshot as the last', () => {
    const storage = {};
    const first = windowed(lib.tumbling(100), { storage });
    first.feed('a1 a2');
    first.subscription.unsubscribe();
    const second = windowed(lib.tumbling(100), { storage });
    second.feed('a99');
    expect(second.drops).toEqual(['a: 1']);
  });

  it('though saved sessions have merged since', () => {
    const page = windowed(lib.session(10));
    page.feed('a1 a15 a50');
    page.pass(10);
    page.feed('a8 b99');
    expect(page.drops).toEqual(['a: 1', 'b: 1']);
  });

  it.each(['FIRE', 'FIRE_AND_PURGE', 'PURGE'])('though the saved elements have gone since, by %s', (result) => {
    const page = windowed(lib.tumbling(100), { answer: (time) => (time === 4 ? result : 'CONTINUE') });
    page.feed('a1 a2 a3');
    page.pass(10);
    page.feed('a4 a5 a99');
    expect(page.drops).toEqual(['a: 2']);
  });
});

it('saved elements are still told apart after many panes', () => {
  const page = windowed(lib.tumbling(100), { answer: (time) => (time === 4 ? 'FIRE_AND_PURGE' : 'CONTINUE') });
  page.feed('a1 b1 b2');
  page.pass(10);
  page.feed(`${'a4 '.repeat(10_002)}a5 b99`);
  expect(page.drops).toEqual(['a: 1', 'b: 1']);
});

describe('a save asked for from a pane is made', () => {
  function batches(source, options = {}) {
    const [save$, storage] = [new Subject(), {}];
    const panes = source.pipe(
      lib.windowByProcessingTime({ window: lib.globalWindow(), scheduler: virtualTime(), ...options }),
      lib.withTrigger(lib.countOrTimeoutTrigger(3, '5s')),
      lib.withSnapshots({ on: save$, save: (text) => (storage.text = text), restore: () => storage.text }),
      tap(() => save$.next()),
    );
    return { panes, save: () => save$.next() };
  }

  it('when that pane was flushed by an error', () => {
    let events;
    const { panes, save } = batches(
      defer(() => (events = new Subject())),
      { flushOnError: true, flushOnClose: true },
    );
    const seen = record(panes.pipe(retry(1)));
    for (const letter of 'ab') {
      events.next(letter);
      save();
    }
    events.error('broken');
    events.next('c');
    events.complete();
    expect(letters(seen.panes)).toEqual(['ab', 'c']);
  });

  it.each([
    ['later', (panes) => panes.pipe(take(1))],
    ['at once', (panes) => panes.pipe(take(1), repeat(2))],
  ])('when the subscriber leaves at that pane, and another comes %s', (when, first) => {
    const events = new Subject();
    const { panes, save } = batches(events);
    const seen = [record(first(panes))];
    for (const letter of 'abcdef') {
      if (letter === 'd' && when === 'later') seen.push(record(panes));
      events.next(letter);
      save();
    }
    expect(letters(seen.flatMap((each) => each.panes))).toEqual(['abc', 'def']);
  });
});

describe('with on alone', () => {
  it('an unsubscribe or an error does not save, and all that was held is reported', () => {
    for (const stop of [(page) => page.leave(), (page) => page.source.error('broken')]) {
      const on = new Subject();
      const page = saving({ snapshots: { on } });
      page.track('a');
      on.next();
      page.track('b');
      stop(page);
      expect([contentsOf(page.storage), page.drops]).toEqual([['a'], [2]]);
    }
  });

  it("a step's panes come before its drops", () => {
    const log = [];
    const onDropped = (drop) => log.push(summary(drop));
    const trigger = lib.defineTrigger({
      initial: 0,
      onElement: () => 'CONTINUE',
      onEventTime: (_state, _time, { key }) => (key === 2 ? 'FIRE' : 'CONTINUE'),
    });
    of(1, 2)
      .pipe(
        lib.windowByEventTime({ window: lib.tumbling(10), timestamp: Number, key: Number, onDropped }),
        lib.withTrigger(trigger),
        lib.withSnapshots({ on: NEVER, save: String }),
      )
      .subscribe(({ value }) => log.push(value));
    expect(log).toEqual([[2], 1]);
  });

  it("the signal's error ends the pipe", () => {
    expect(saving({ snapshots: { on: throwError(() => 'broken') } }).errors).toEqual(['broken']);
  });
});

it('a clock that was a year fast, on a visit that saved no window, does not outlast that visit', () => {
  const [storage, year] = [{}, 365 * 86_400_000];
  function visit(time) {
    const scheduler = virtualTime(time);
    const page = piped(
      lib.windowByProcessingTime({ window: lib.tumbling(10), scheduler }),
      lib.withSnapshots({ every: 1, save: (text) => (storage.text = text), restore: storage.text }),
    );
    page.source.next('a');
    scheduler.pass(20);
    page.subscription.unsubscribe();
    return page.panes.map(({ window }) => window.start);
  }
  expect([visit(year), visit(100)]).toEqual([[year], [100]]);
});

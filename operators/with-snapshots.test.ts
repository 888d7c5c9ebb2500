import { NEVER, of, Subject, take } from 'rxjs';
import { expect, it } from 'vitest';
import { fakeHost, piped, record } from '../testing/subscription.js';
import * as lib from './index.js';

/** A page that batches, with storage that outlives it. */
function page(storage, time, options = {}) {
  const [host, hidden] = [fakeHost(time), new Subject()];
  const seen = piped(
    lib.windowByProcessingTime({
      window: lib.globalWindow(),
      scheduler: host,
      ...(options.flushes && { flushOn: hidden }),
    }),
    lib.withSnapshots({ on: hidden, save: (text) => (storage.text = text), restore: () => storage.text }),
    lib.withTrigger(lib.countOrTimeoutTrigger(options.size ?? 3, 100)),
  );
  return Object.assign(seen, { host, hide: () => hidden.next() });
}

function leftWith(values, options) {
  const storage = {};
  const first = page(storage, 1000, options);
  values.forEach((value) => first.source.next(value));
  first.hide();
  return { storage, first };
}

it('a batch goes on after a reload, with the rest of its timeout', () => {
  const second = page(leftWith(['a']).storage, 1040);
  second.source.next('b');
  second.host.pass(60);
  expect([second.values, second.host.delays]).toEqual([[['a', 'b']], [60]]);
});

it('timers that fell due meanwhile run on restore', () => {
  expect(page(leftWith(['a']).storage, 5000).values).toEqual([['a']]);
});

it('a save asked for by a pane that fell due meanwhile is made', () => {
  const { storage } = leftWith(['a']);
  const sent = new Subject();
  NEVER.pipe(
    lib.windowByProcessingTime({ window: lib.globalWindow(), scheduler: fakeHost(5000) }),
    lib.withTrigger(lib.countOrTimeoutTrigger(3, 100)),
    lib.withSnapshots({ on: sent, save: (text) => (storage.text = text), restore: storage.text }),
  ).subscribe(sent);
  expect(page(storage, 6000).values).toEqual([]);
});

it('a clock that went back across the reload stalls no timeout', () => {
  expect(page(leftWith(['a']).storage, 0).host.delays).toEqual([100]);
});

it('a batch flushed and saved on one signal is not sent again', () => {
  const { storage, first } = leftWith(['a'], { flushes: true });
  expect([first.values, page(storage, 5000).values]).toEqual([[['a']], []]);
});

it('panes emitted after the last save come again', () => {
  const { storage, first } = leftWith(['a']);
  first.host.pass(100);
  expect([first.values, page(storage, 5000).values]).toEqual([[['a']], [['a']]]);
});

it("a trigger's numbers may change", () => {
  const second = page(leftWith(['a']).storage, 1000, { size: 2 });
  second.source.next('b');
  expect(second.values).toEqual([['a', 'b']]);
});

it('completion saves an empty state, in which nothing is late', () => {
  let text = null;
  const open = () =>
    piped(
      lib.windowByEventTime({ window: lib.tumbling(10), timestamp: Number }),
      lib.withSnapshots({ on: NEVER, save: (saved) => (text = saved), restore: text }),
    );
  const [first, second] = [50, 5].map((time) => {
    const seen = open();
    seen.source.next(time);
    seen.source.complete();
    return seen.values;
  });
  expect([first, second, typeof text]).toEqual([[[50]], [[5]], 'string']);
});

it('a subscriber that leaves before the last panes leaves the snapshot as it was', () => {
  const texts = [];
  const windows = lib.windowByEventTime({ window: lib.tumbling(10), timestamp: Number, key: String });
  record(of(1, 2).pipe(windows, lib.withSnapshots({ on: NEVER, save: (text) => texts.push(text) }), take(1)));
  expect(texts).toEqual([]);
});

it('restore is called for each subscription, and text that does not open is an error', () => {
  const texts = [null, 'rubbish'];
  const panes = NEVER.pipe(
    lib.windowByProcessingTime({ window: lib.tumbling(10) }),
    lib.withSnapshots({ on: NEVER, save: String, restore: () => texts.shift() }),
  );
  expect([record(panes).errors, record(panes).errors]).toMatchObject([
    [],
    [{ name: 'SnapshotError', reason: 'notASnapshot' }],
  ]);
});

it('a restore that is asynchronous is told so, and not to discard its text', () => {
  const panes = NEVER.pipe(
    lib.windowByProcessingTime({ window: lib.tumbling(10) }),
    lib.withSnapshots({ on: NEVER, save: String, restore: async () => null }),
  );
  expect(record(panes).errors[0].message).toMatch(/^withSnapshots: the result of restore is {}; .*await any Promise/);
});

it('an element that cannot be stored is an error at saving, and nothing is saved', () => {
  const { storage, first } = leftWith([() => 1]);
  expect([storage, first.errors[0].message]).toEqual([{}, expect.stringContaining('Cannot save a snapshot')]);
});

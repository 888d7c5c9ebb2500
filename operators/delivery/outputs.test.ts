import { EMPTY, NEVER, of, Subject, take } from 'rxjs';
import { expect, it } from 'vitest';
import { virtualTime } from '../../testing/batcher.js';
import { piped } from '../../testing/subscription.js';
import * as lib from '../index.js';
import { fromStored } from './queue.js';

const storing = (store, when = { every: '1s' }) =>
  lib.withSnapshots({ ...when, save: (text) => (store.text = text), restore: () => store.text });

/** Over text such as `a5`: the key, and then the timestamp. */
function inOrder(drops = []) {
  return {
    key: (element) => element[0],
    timestamp: (element) => Number(element.slice(1)),
    watermark: lib.boundedOutOfOrderness(5, { idleAfter: Infinity }),
    scheduler: virtualTime(),
    onDropped: ({ key, count }) => drops.push(`${key}: ${count}`),
  };
}

const unanswered = (drops) =>
  lib.matchByEventTime({ ...inOrder(drops), steps: [() => true, () => false], within: 20, outcomes: ['timedOut'] });

const feed = (page, text) => text.split(' ').forEach((element) => page.source.next(element));

it('results that are not panes get ids, and keep them through a restore', () => {
  const [store, sent] = [{}, []];
  const first = piped(
    unanswered(),
    storing(store),
    lib.withDelivery({ send: (results) => (sent.push(...results), NEVER) }),
  );
  feed(first, 'a0 b40');
  first.subscription.unsubscribe();
  const second = piped(unanswered(), storing(store), lib.withDelivery({ send: () => EMPTY }));
  expect(sent).toEqual([{ key: 'a', time: 20, outcome: 'timedOut', elements: ['a0'], id: expect.any(String) }]);
  expect(second.panes).toEqual(sent);
});

it('a pane that was stored with no address or id beside it has its own', () => {
  const pane = { key: 'a', window: { start: 0, end: 10 }, value: [1], id: 'abc-0' };
  const { key, window, id } = pane;
  expect(fromStored({ pane, firstCovered: 1 })).toEqual({ value: pane, count: 1, key, window, id });
});

it.each([[[0, 1, 2]], [[null, undefined, '']], [[{ id: 7 }, { id: 7, window: 'mine' }, { id: 8 }]]])(
  'sorted elements that the subscriber missed come back as they were: %j',
  (elements) => {
    const [store, seen] = [{}, []];
    const sorted = lib.sortByEventTime({ timestamp: () => 0, watermarks: NEVER });
    of(...elements)
      .pipe(sorted, storing(store), take(1))
      .subscribe((element) => seen.push(element));
    EMPTY.pipe(sorted, storing(store)).subscribe((element) => seen.push(element));
    expect(seen).toEqual(elements);
  },
);

it.each([
  ['an attempt', unanswered],
  [
    'a window',
    (drops) => (source) =>
      source.pipe(lib.windowByEventTime({ ...inOrder(drops), window: lib.tumbling(20) }), lib.withOrder()),
  ],
])(
  'of %s that is saved and the elements queued behind it, only those that came since are reported',
  (_what, operator) => {
    const [on, drops] = [new Subject(), []];
    const page = piped(operator(drops), storing({}, { on }), lib.withDelivery({ send: () => NEVER }));
    feed(page, 'a0 a1 a10');
    on.next();
    feed(page, 'a11');
    page.subscription.unsubscribe();
    expect(drops).toEqual(['a: 1']);
  },
);

it('a result that waits unsaved is reported if its element came after the save, though its time is a deadline', () => {
  const drops = [];
  const page = piped(unanswered(drops), storing({}, { on: NEVER }), lib.withDelivery({ send: () => NEVER }));
  feed(page, 'a0 b30 c31 d70');
  page.subscription.unsubscribe();
  expect(drops).toEqual(['c: 1', 'd: 1']);
});

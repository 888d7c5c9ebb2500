import { BehaviorSubject, delay, filter, identity, map, share, Subject } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { virtualTime } from '../../testing/batcher.js';
import { piped } from '../../testing/subscription.js';
import * as lib from '../index.js';

const MINUTE = 60_000;

/** The manual's roll-up: counts by the minute, summed by the hour. */
function rollUp({ texts = {}, minutes = {}, hours = {}, saving = { every: '1s' }, between = identity, full } = {}) {
  const scheduler = virtualTime();
  function snapshots(name) {
    function save(text) {
      if (name === full) throw new Error('full');
      texts[name] = text;
    }
    return lib.withSnapshots({ ...saving, save, restore: texts[name] });
  }
  const page = piped(
    lib.windowByEventTime({ window: lib.tumbling('1m'), timestamp: Number, scheduler, ...minutes }),
    lib.withAggregate(lib.countOf()),
    snapshots('minutes'),
    between,
    lib.windowByEventTime({
      window: lib.tumbling('1h'),
      timestamp: (pane) => pane.window.end - 1,
      scheduler,
      ...hours,
    }),
    lib.withAggregate(lib.sumOf((pane) => pane.value)),
    snapshots('hours'),
  );
  return Object.assign(page, {
    texts,
    pass: scheduler.pass,
    feed: (...times) => times.forEach((t) => page.source.next(t)),
  });
}

function totalAfterKill({ texts }) {
  const page = rollUp({ texts: { ...texts } });
  page.source.complete();
  return page.values;
}

describe('two stages are saved together', () => {
  it.each([
    ['nothing', identity],
    ['map', map((pane) => ({ ...pane }))],
    ['share', share()],
  ])('so a kill just after a minute has fired loses none of it, with %s between them', (_name, between) => {
    const page = rollUp({ between });
    page.feed(...Array(100).fill(0));
    page.pass(1000);
    page.feed(1);
    page.pass(900);
    page.feed(MINUTE);
    page.pass(200);
    expect(totalAfterKill(page)).toEqual([102]);
  });

  it.each([
    ['a delay, there is one warning', (scheduler) => delay(10, scheduler), 1],
    ['a filter, there is none', () => filter((pane) => pane.window.start > 0), 0],
  ])('with %s', (_what, between, warnings) => {
    const [warn, scheduler] = [vi.spyOn(console, 'warn').mockImplementation(() => undefined), virtualTime()];
    rollUp({ between: between(scheduler) }).feed(0, MINUTE, 2 * MINUTE, 3 * MINUTE);
    scheduler.pass(10);
    expect(warn.mock.calls).toEqual(Array(warnings).fill([expect.stringContaining('cannot be saved together')]));
    warn.mockRestore();
  });

  it('and if the later cannot be saved, the earlier keeps the minute', () => {
    const page = rollUp({ full: 'hours' });
    page.feed(0, 0);
    page.pass(1000);
    page.feed(MINUTE);
    page.pass(1000);
    expect(page.errors).toMatchObject([{ message: 'full' }]);
    expect(totalAfterKill(page)).toEqual([2]);
  });
});

describe('the earlier stage hears a signal first', () => {
  it('as its flushOn, and on of both', () => {
    const hidden = new Subject();
    const page = rollUp({ minutes: { flushOn: hidden }, saving: { on: hidden } });
    page.feed(0, 0, 0);
    hidden.next();
    expect(totalAfterKill({ texts: { hours: page.texts.hours } })).toEqual([3]);
  });

  it.each([
    ['the same Observable', (hidden) => hidden],
    ['derived from one', (hidden) => hidden.pipe(filter(() => true))],
  ])('as flushOn of both: %s', (_how, derive) => {
    const hidden = new Subject();
    const page = rollUp({ minutes: { flushOn: derive(hidden) }, hours: { flushOn: derive(hidden) }, between: share() });
    page.feed(0, 0, 0);
    hidden.next();
    expect(page.values).toEqual([3]);
    page.subscription.unsubscribe();
    expect(hidden.observed).toBe(false);
  });

  it('as watermarks of both', () => {
    const watermarks = new BehaviorSubject(-1);
    const page = rollUp({ minutes: { watermarks }, hours: { watermarks } });
    page.feed(0, 0, 0);
    watermarks.next(60 * MINUTE);
    expect(page.values).toEqual([3]);
  });
});

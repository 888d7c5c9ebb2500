import fc from 'fast-check';
import { from, identity, Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { runs } from '../testing/arbitraries.js';
import { fakeHost, piped, record } from '../testing/subscription.js';
import * as lib from './index.js';

const idOf = ({ id }) => id;
const counted = lib.withAggregate(lib.countOf());

function visit(distinct, { restore, window = lib.tumbling(1000), ...options } = {}, end = identity) {
  const on = new Subject();
  const drops = [];
  let text;
  const seen = piped(
    lib.windowByEventTime({
      window,
      timestamp: ({ at }) => at,
      scheduler: fakeHost(),
      onDropped: (drop) => drops.push(drop),
      ...options,
    }),
    distinct,
    counted,
    lib.withSnapshots({ on, restore, save: (saved) => (text = saved) }),
    end,
  );
  /** Elements such as `'a@12'`. */
  const send = (elements) => {
    for (const [id, at] of elements.split(' ').map((each) => each.split('@'))) seen.source.next({ id, at: Number(at) });
  };
  return Object.assign(seen, { drops, send, save: () => (on.next(), text) });
}

describe('within', () => {
  const within10 = lib.withDistinct(idOf, { within: 10 });

  it.each([
    ['a@0 b@9 a@0', 2],
    ['a@0 b@10 a@0', 3],
    ['a@0 a@9', 1],
    ['a@0 a@9 a@10', 2],
    ['b@8 a@0 c@10 b@8 a@0', 4],
  ])('of 10 counts %s as %i', (elements, count) => {
    const { send, source, values } = visit(within10);
    send(elements);
    source.complete();
    expect(values).toEqual([count]);
  });

  it('knows a repeat whose window has closed', () => {
    const { send, values, drops } = visit(within10, { window: lib.tumbling(2) });
    send('a@0 b@5 a@0');
    expect({ values, drops }).toEqual({ values: [1], drops: [] });
  });

  it('holds only the recent ids of a long view', () => {
    const { send, source, panes, errors } = visit(within10, { limits: { bufferedElements: 10 } }, lib.toSeries());
    for (let time = 0; time < 500; time++) send(`${time}@${time} ${time}@${time}`);
    source.complete();
    expect(errors).toEqual([]);
    expect(panes.at(-1).rows[0].values).toEqual([500]);
  });

  it('takes over the ids of a snapshot that was saved without it, until their window is that old', () => {
    const first = visit(lib.withDistinct(idOf));
    first.send('a@0 b@500');
    const { send, source, values } = visit(within10, { restore: first.save() });
    send('b@500 c@505 b@500 a@1009');
    source.complete();
    expect(values).toEqual([3, 1]);
  });

  it.each([
    [{ within: 0 }, /within is 0/],
    [{ within: '5 minutes' }, /within is "5 minutes"/],
    [{ for: '5m' }, /for is "5m"/],
    ['5m', /options is "5m"/],
  ])('refuses %j', (options, message) => expect(() => lib.withDistinct(idOf, options)).toThrow(message));

  const element = fc.record({ id: fc.option(fc.nat(4)), key: fc.nat(1), at: fc.nat(40) });
  const windows = fc.constantFrom(lib.tumbling(7), lib.sliding(9, 3), lib.session(4), lib.globalWindow());

  it('gives the panes of a stream filtered by the rule, across a reload', () => {
    const check = (elements, window, within, cut) => {
      let newest = -Infinity;
      const taken = [];
      for (const each of elements) {
        newest = Math.max(newest, each.at);
        const isSame = ({ id, key, at }) => id === each.id && key === each.key && newest - at < within;
        if (each.id === null || !taken.some(isSame)) taken.push(each);
      }
      const options = { window, key: ({ key }) => key, watermark: lib.boundedOutOfOrderness(100) };
      const distinct = lib.withDistinct(idOf, { within });
      const first = visit(distinct, options);
      for (const each of elements.slice(0, cut)) first.source.next(each);
      const second = visit(distinct, { ...options, restore: first.save() });
      for (const each of elements.slice(cut)) second.source.next(each);
      second.source.complete();
      const plain = lib.windowByEventTime({ ...options, timestamp: ({ at }) => at, onDropped() {} });
      expect(second.errors).toEqual([]);
      expect(second.panes).toEqual(record(from(taken).pipe(plain, counted)).panes);
    };
    const elements = fc.array(element, { maxLength: 30, size: 'max' });
    fc.assert(fc.property(elements, windows, fc.integer({ min: 1, max: 50 }), fc.nat(30), check), runs(150));
  });
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { runs } from '../../../testing/arbitraries.js';
import { deepFreeze } from '../../../testing/machine.js';
import { holds, inOrderOfSetting, NO_TIMERS, withoutTimer, withTimer } from './timer-set.js';

const times = fc.oneof(
  fc.integer({ min: -20, max: 20 }),
  fc.nat(40).map((n) => 1.7e12 + n * 60_000),
  // These all have one hash.
  fc.nat(40).map((n) => n * 2 ** -60),
  fc.constantFrom(-0, Infinity, -Infinity, 0.5),
);
const timers = fc.array(fc.record({ domain: fc.constantFrom('event', 'processing'), time: times }), {
  maxLength: 200,
  size: 'max',
});

it('a timer set acts as a list does, from a list of any length, and ends as it began', () => {
  const isSame = (a) => (b) => a.domain === b.domain && a.time === b.time;
  const text = (list) => list.map(({ domain, time }) => `${domain} ${time}`);
  fc.assert(
    fc.property(timers, timers, (stored, toggled) => {
      let list = stored.filter((timer, index) => stored.findIndex(isSame(timer)) === index);
      let set = list;
      for (const timer of toggled) {
        const isHeld = list.some(isSame(timer));
        expect(holds(deepFreeze(set), timer)).toBe(isHeld);
        set = isHeld ? withoutTimer(set, timer) : withTimer(set, timer);
        list = isHeld ? list.filter((held) => !isSame(timer)(held)) : [...list, timer];
      }
      expect(text(inOrderOfSetting(set))).toEqual(text(list));
      expect(list.reduce(withoutTimer, set)).toEqual(NO_TIMERS);
    }),
    runs(100),
  );
});

it('a timer stays where snapshots have it', () => {
  const set = Array.from({ length: 17 }, (_, n) => ({ domain: 'event', time: 1.7e12 + n * 1000.5 })).reduce(
    withTimer,
    NO_TIMERS,
  );
  expect(set.trie.one.map(({ turn }) => turn).join()).toMatchInlineSnapshot(`"0,1,4,5,6,8,9,13,14"`);
});

import { describe, expect, it } from 'vitest';
import { bounds, deepFreeze, end, eventMachine, flush, fold, watermark } from '../../../testing/machine.js';
import * as lib from '../../index.js';

const spans = (window, time) => window.assign(null, time).map(({ start, end }) => [start, end]);
const range = (length) => Array.from({ length }, (_, index) => index);

it('windows line up with the epoch and their offset, before 1970 too', () => {
  expect(spans(lib.tumbling(10), -1)).toEqual([[-10, 0]]);
  expect(spans(lib.tumbling(10, { offset: -3 }), 7)).toEqual([[7, 17]]);
  expect(spans(lib.tumbling(10, { offset: 23 }), 2)).toEqual([[-7, 3]]);
  expect(spans(lib.sliding(10, 4, { offset: 1 }), 2)).toEqual([
    [-7, 3],
    [-3, 7],
    [1, 11],
  ]);
  expect(spans(lib.sliding(2, 4), 2)).toEqual([]);
  expect(spans(lib.session(5), 2)).toEqual([[2, 7]]);
});

it("one's own assigner may look at the element, and reuse its objects", () => {
  const reused = { start: 0, end: 0, note: 'mine' };
  const window = { assign: ({ length }, time) => [Object.assign(reused, { start: time, end: time + length })] };
  const { panes } = fold(eventMachine({ window }), [
    { at: 1, length: 5 },
    { at: 2, length: 4 },
    { at: 2, length: 1 },
    end,
  ]);
  expect(panes.map((pane) => pane.window)).toEqual([
    { start: 2, end: 3 },
    { start: 1, end: 6 },
    { start: 2, end: 6 },
  ]);
});

describe('sessions', () => {
  const window = lib.session(5);

  it('merge when they touch', () => {
    expect(bounds(fold(eventMachine({ window }), [0, 5, 11, end]).panes)).toEqual([
      [0, 10],
      [11, 16],
    ]);
  });

  it('a late element that bridges two emitted sessions replaces both, once', () => {
    const { panes } = fold(eventMachine({ window, allowedLateness: 50 }), [8, 0, watermark(20), 4, 3]);
    expect(panes.slice(2)).toMatchObject([
      {
        window: { start: 0, end: 13 },
        value: [8, 0, 4],
        index: 0,
        timing: 'late',
        replaces: [
          { start: 0, end: 5 },
          { start: 8, end: 13 },
        ],
      },
      { index: 1, replaces: [] },
    ]);
  });

  it('one that joins an emitted session and an unfired one replaces the first, and counts what the second held', () => {
    const machine = eventMachine({ window, trigger: lib.elementTrigger((at) => at === 10 || at === 6) });
    expect(fold(machine, [10, 0, 5, 6]).panes[1].replaces).toEqual([{ start: 10, end: 15 }]);
    expect(fold(machine, [10, 0, 1, 5, end]).dropped[0].count).toBe(3);
  });

  it('keep arrival order across an eviction and a merge', () => {
    const machine = eventMachine({ window, trigger: lib.countTrigger(2), evictor: lib.countEvictor(9) });
    expect(fold(machine, [10, 0, 11, 1, 6, 7]).values).toEqual([
      [10, 11],
      [0, 1],
      [10, 0, 11, 1, 6, 7],
    ]);
    expect(fold(eventMachine({ window, evictor: lib.countEvictor(3) }), [1, 2, end]).values).toEqual([[1, 2]]);
  });

  it('what was purged is not replaced', () => {
    const machine = eventMachine({ window, allowedLateness: 50, trigger: lib.purgingTrigger(lib.eventTimeTrigger()) });
    expect(fold(machine, [0, watermark(20), 4]).panes[1]).toMatchObject({ value: [4], replaces: [] });
  });

  it('one that ended and then grows past the watermark is on time again', () => {
    const { panes } = fold(eventMachine({ window, allowedLateness: 50 }), [
      0,
      watermark(4),
      3,
      4,
      watermark(7),
      watermark(8),
    ]);
    expect(panes.map((pane) => [pane.window.end, pane.timing, pane.replaces.length])).toEqual([
      [5, 'onTime', 0],
      [9, 'onTime', 1],
    ]);
  });

  it('onMerge gets the states in order of time, before onElement, and only when the bounds change', () => {
    const calls = [];
    const trigger = {
      initial: 'new',
      onElement: (state, at) => (calls.push(`${state} + ${at}`), { state: `s${at}` }),
      onMerge: (states, { window }) => void calls.push(`merge ${states} to ${window.end}`),
      clear: (state) => calls.push(`clear ${state}`),
    };
    fold(eventMachine({ window, trigger }), [8, 0, 4, 2, end]);
    expect(calls).toEqual(['new + 8', 'new + 0', 'merge s0,s8 to 13', 's0 + 4', 's4 + 2', 'clear s2']);
  });

  it('flush takes them by window, and those due together come by first arrival', () => {
    const events = [
      { key: 'b', at: 0 },
      { key: 'b', at: 20 },
      { key: 'a', at: 20 },
      { key: 'a', at: 0 },
      { key: 'c', at: 10 },
      { key: 'c', at: 40 },
      { key: 'a', at: 40 },
    ];
    for (const last of [flush, end]) {
      expect(
        fold(eventMachine({ window }), [...events, last])
          .panes.map((pane) => pane.key)
          .join(''),
      ).toBe('bacbaca');
    }
  });
});

describe('overlapping windows with a commutative aggregate', () => {
  function costOf(window, events, more = {}) {
    const cost = { adds: 0, merges: 0 };
    const aggregate = {
      initial: 0,
      add: (n) => (cost.adds++, n + 1),
      merge: (a, b) => (cost.merges++, a + b),
      commutative: true,
    };
    const { panes } = fold(eventMachine({ window, aggregate, watermark: lib.boundedOutOfOrderness(0), ...more }), [
      ...events,
      end,
    ]);
    return { ...cost, panes };
  }

  it('add each element once, and merge about three times a pane', () => {
    const { adds, merges, panes } = costOf(lib.sliding(200, 1), range(600), { trigger: lib.eventTimeTrigger() });
    expect([adds, panes.length, panes[400].value]).toEqual([600, 799, 200]);
    expect(merges).toBeLessThan(3 * panes.length);
  });

  it('stay cheap when elements come a little out of order', () => {
    const { adds, merges, panes } = costOf(
      lib.sliding(200, 1),
      range(600).flatMap((time) => [time, time - 3]),
    );
    expect(adds).toBe(1200);
    expect(merges).toBeLessThan(12 * panes.length);
  });

  it('take elements far behind, from a frozen state, and free every slice', () => {
    const machine = eventMachine({
      window: lib.sliding(8, 1),
      aggregate: lib.sumOf(Number),
      watermark: lib.boundedOutOfOrderness(0),
      limits: { openWindows: 12 },
    });
    const plain = eventMachine({ window: lib.sliding(8, 1), watermark: lib.boundedOutOfOrderness(0) });
    const events = [...range(40).flatMap((time) => [time, time - 5]), end];
    let state = machine.initial;
    const sums = events.flatMap((event) => {
      const folded = fold(machine, [event], deepFreeze(state));
      state = folded.state;
      return folded.values;
    });
    expect(sums).toEqual(fold(plain, events).values.map((times) => times.reduce((a, b) => a + b)));
  });

  it('share nothing with another trigger or an evictor', () => {
    for (const more of [{ trigger: lib.countTrigger(1) }, { evictor: lib.countEvictor(9) }]) {
      expect(costOf(lib.sliding(4, 1), [1], more).adds).toBe(4);
    }
  });
});

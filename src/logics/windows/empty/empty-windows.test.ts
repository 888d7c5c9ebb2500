import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventLists, machines, optionsOf, runs, slidingWindows } from '../../../../testing/arbitraries.js';
import {
  clock,
  deepFreeze,
  element,
  end,
  eventMachine,
  fold,
  processingMachine,
  reloaded,
  watermark,
} from '../../../../testing/machine.js';
import { itemsHandledBy } from '../../../../testing/work.js';
import * as lib from '../../../index.js';

const window = lib.tumbling(10);
const counting = { window, aggregate: lib.countOf(), watermark: lib.boundedOutOfOrderness(0) };
const emptyWindows = { for: 30, fill: 0 };
const told = (panes) => panes.map(({ window, value }) => `${window.start}: ${value}`);

it('fills the windows that end at most `for` after the last with an element, as soon as time passes them', () => {
  const { byStep } = fold(eventMachine({ ...counting, emptyWindows }), [1, 25, 1e9, end]);
  expect(byStep).toEqual([[], [1, 0], [1, 0, 0, 0], [1]]);
});

it('gives an on-time pane of no elements, whatever the trigger', () => {
  const machine = eventMachine({ window, trigger: lib.neverTrigger(), emptyWindows: { for: 10, fill: 'none' } });
  expect(fold(machine, [{ key: 'a', at: 1 }, watermark(99)]).panes).toEqual([
    {
      key: 'a',
      window: { start: 10, end: 20 },
      value: 'none',
      count: 0,
      result: 'FIRE',
      timing: 'onTime',
      index: 0,
      isFinal: true,
      replaces: [],
    },
  ]);
});

it('does not take a window that was closed early, or purged, for an empty one', () => {
  for (const trigger of [lib.closeOn(() => true), lib.purgingTrigger(lib.countTrigger(1))]) {
    const { panes } = fold(eventMachine({ ...counting, trigger, emptyWindows }), [1, 11, 31, end]);
    expect(told(panes.filter((pane) => !pane.count))).toEqual(['20: 0']);
  }
});

it('at the end of input, fills no window that starts after the newest timestamp of any key', () => {
  const machine = eventMachine({ window, aggregate: lib.countOf(), emptyWindows: { for: 100, fill: 0 } });
  const { panes } = fold(machine, [{ key: 'a', at: 1 }, { key: 'b', at: 20 }, end]);
  expect(panes.map(({ key, value }) => key + value)).toEqual(['a1', 'a0', 'b1', 'a0']);
});

it('gives a late element in an empty window a late pane with index 1, and counts `for` from there', () => {
  const machine = eventMachine({ ...counting, allowedLateness: 15, emptyWindows: { for: 10, fill: 0 } });
  const { panes } = fold(machine, [1, watermark(19), 12, watermark(99)]);
  expect(panes.map(({ window, timing, index, value }) => [window.start, timing, index, value])).toEqual([
    [0, 'onTime', 0, 1],
    [10, 'onTime', 0, 0],
    [10, 'late', 1, 1],
    [20, 'onTime', 0, 0],
  ]);
});

describe('a fill function', () => {
  const closes = {
    window,
    aggregate: lib.lastOf((tick) => tick.price),
    emptyWindows: { for: 99, fill: (close) => close },
  };
  const tick = (at, price) => ({ at, price });

  it('gets the value of the previous pane, a filled one too', () => {
    const machine = eventMachine({ ...counting, emptyWindows: { for: 30, fill: (previous) => previous / 2 } });
    expect(fold(machine, [1, 2, watermark(99)]).values).toEqual([2, 1, 0.5, 0.25]);
  });

  it('carries a late correction of the last close, and neither an older nor an early one', () => {
    const machine = eventMachine({
      ...closes,
      allowedLateness: 99,
      trigger: lib.earlyAndLate({ early: lib.countTrigger(1) }),
    });
    const events = [tick(1, 5), tick(11, 6), tick(55, 9), watermark(29), tick(12, 7), tick(2, 1), watermark(49)];
    expect(told(fold(machine, events).panes.filter((pane) => !pane.count))).toEqual(['20: 6', '30: 7', '40: 7']);
  });
});

it('follows a quiet stream under idleAfter, and then holds no timer', () => {
  const machine = eventMachine({
    ...counting,
    watermark: lib.boundedOutOfOrderness(0, { idleAfter: 5 }),
    emptyWindows,
  });
  const { byStep, state } = fold(machine, [element(1, 1), ...[10, 20, 30, 40].map((time) => clock(time + 1))]);
  expect([byStep, machine.nextTimer(state)]).toEqual([[[], [1], [0], [0], [0]], undefined]);
});

it('works in processing time, and on calendar days of any length', () => {
  const byArrival = processingMachine({ window, aggregate: lib.countOf(), emptyWindows });
  expect(fold(byArrival, [element('a', 1), clock(999)]).values).toEqual([1, 0, 0, 0]);
  const days = lib.calendar('day', { timeZone: 'Europe/Berlin' });
  const machine = eventMachine({ ...counting, window: days, emptyWindows: { for: '7d', fill: 0 } });
  const { panes } = fold(machine, ['2025-03-29T12:00Z', '2025-03-31T12:00Z', end]);
  expect(panes.map(({ window, value }) => [(window.end - window.start) / 36e5, value])).toEqual([
    [24, 1],
    [23, 0],
    [24, 1],
  ]);
});

it.each([[window], [lib.sliding(20, 10)]])('can be added to a snapshot that was saved without it', (kind) => {
  const [before, after] = [undefined, emptyWindows].map((each) =>
    eventMachine({ window: kind, aggregate: lib.countOf(), emptyWindows: each }),
  );
  const text = lib.encodeSnapshot(before, fold(before, [45]).state);
  expect(fold(after, [5, end], lib.decodeSnapshot(after, text).right).panes).toEqual(fold(after, [45, 5, end]).panes);
});

it.each([
  [{ window: lib.session(5) }, 'the window is "session(5)"; only tumbling, sliding and calendar'],
  [{ window: lib.globalWindow() }, 'the window is "globalWindow()"'],
  [{ emptyWindows: { fill: 0 } }, 'for is undefined'],
  [{ emptyWindows: { for: 10, fil: 0 } }, 'fil is 0'],
  [{ emptyWindows: { for: '365d', fill: 0 } }, 'for is "365d"; that is over 1000000 windows'],
])('refuses bad options while it is built (%#)', (options, words) => {
  expect(() => eventMachine({ window, emptyWindows, ...options })).toThrow(words);
});

describe('under a hold, ten times the input takes about ten times the work', () => {
  const held = (elements) => [{ type: 'hold', isHeld: true }, ...elements, { type: 'hold', isHeld: false }, end];
  const growthOf = (options, elementAt) => {
    const machine = eventMachine({ ...counting, ...options });
    const [small, large] = [60, 600].map((length) => {
      const events = held(Array.from({ length }, (_, n) => elementAt(n)));
      return itemsHandledBy(() => fold(machine, events));
    });
    return large / small;
  };

  it('with a key for each window', () => {
    expect(growthOf({ emptyWindows }, (n) => ({ key: n, at: n * 10 }))).toBeLessThan(20);
  });

  it('with a fill function and an early trigger', () => {
    const trigger = lib.earlyAndLate({ early: lib.countTrigger(1) });
    expect(growthOf({ trigger, emptyWindows: { for: 30, fill: (last) => last } }, (n) => n * 10)).toBeLessThan(20);
  });
});

describe('over random windows, triggers and input', () => {
  const grids = machines(() => ({
    window: fc.oneof(slidingWindows, fc.constant(['tumbling', 6])),
    emptyWindows: fc.record({ for: fc.integer({ min: 1, max: 30 }), fill: fc.constant((previous) => previous) }),
  }));
  const name = ({ key, window }) => `${typeof key} ${key} ${window.start}`;

  const isIdle = ({ watermark }) => watermark?.[2]?.idleAfter !== undefined;
  const idle = fc.tuple(grids, fc.nat(6), fc.integer({ min: 1, max: 15 })).map(([description, bound, idleAfter]) => ({
    ...description,
    timeDomain: 'event',
    // What these two emit depends on how events fall into steps, which the replay below does not keep.
    trigger: undefined,
    flushOnClose: false,
    watermark: ['boundedOutOfOrderness', bound, { idleAfter }],
  }));

  it.each([
    ['with no idleAfter', grids.filter((description) => !isIdle(description))],
    ['under idleAfter', idle],
  ])('adds to the panes exactly the empty windows that the rule names, %s', (_name, descriptions) => {
    fc.assert(
      fc.property(descriptions, eventLists, (description, events) => {
        const options = optionsOf(description);
        const taken = [];
        let watermarkAtPlacing = -Infinity;
        // A silence goes on as long as anything is due, so the run with no empty windows must be given the same watermarks.
        const replay = [];
        const inspect = (event) => {
          if (event.type === 'watermarkMoved' && event.watermark < Infinity) replay.push(watermark(event.watermark));
          if (event.type !== 'assigned') return;
          if (event.element !== taken.at(-1)?.element) replay.push(element(event.element));
          taken.push(event);
          watermarkAtPlacing = event.watermark;
        };
        const machine = lib.createWindowMachine({ ...options, inspect });

        // A window is judged when it ends, by the elements taken until then.
        const expected = [];
        const panes = [];
        let [state, reached, newest] = [machine.initial, -Infinity, -Infinity];
        const judge = (time, known, isEnd) => {
          const keys = [...new Set(known.map((each) => each.key))];
          const all = new Map(
            Array.from({ length: 900 }, (_, at) => options.window.assign(null, at - 40))
              .flat()
              .map((each) => [each.end, each]),
          );
          for (const each of all.values()) {
            const endsAt = each.end - Number(description.timeDomain === 'event');
            if (endsAt <= reached || endsAt > time || (isEnd && each.start > newest)) continue;
            for (const key of keys) {
              const last = Math.max(
                ...known.filter((one) => one.key === key && one.window.end <= each.end).map((one) => one.window.end),
              );
              if (last < each.end && each.end - last <= options.emptyWindows.for)
                expected.push(name({ key, window: each }));
            }
          }
          reached = Math.max(reached, time);
        };
        for (const event of [...events, end]) {
          const before = [...taken];
          const step = machine.step(deepFreeze(state), event);
          const isPlaced = event.type === 'element' && step.dropped.every((drop) => drop.reason !== 'tooFarAhead');
          state = step.state;
          if (event.type === 'flush') replay.push(event);
          panes.push(...step.emissions);
          const inEventTime = description.timeDomain === 'event';
          // A silence moves the watermark before the element is placed, so those windows are judged without it.
          if (watermarkAtPlacing > reached) judge(watermarkAtPlacing, before, false);
          if (isPlaced) newest = Math.max(newest, inEventTime ? event.value.at : event.now);
          const time = event === end ? Infinity : state[description.timeDomain].time;
          if (time > reached) judge(time, inEventTime ? taken : before, event === end);
        }
        expect(
          panes
            .filter((pane) => !pane.count)
            .map(name)
            .sort(),
        ).toEqual(expected.sort());
        const without = { ...options, emptyWindows: undefined };
        const plain = isIdle(description)
          ? fold(eventMachine({ ...without, watermark: lib.manualWatermarks() }), [...replay, end])
          : fold(lib.createWindowMachine(without), [...events, end]);
        const essence = ({ key, window, value, count }) => ({ key, window, value, count });
        const inOrder = (list) => list.map(essence).sort((a, b) => name(a).localeCompare(name(b)));
        expect(inOrder(panes.filter((pane) => pane.count))).toEqual(inOrder(plain.panes));
      }),
      runs(50),
    );
  });

  it('a restored run equals the unbroken one, and nothing is left after the end', () => {
    fc.assert(
      fc.property(grids, eventLists, fc.nat(), (description, events, point) => {
        const machine = lib.createWindowMachine(optionsOf(description));
        const cut = point % (events.length + 1);
        const { state } = fold(machine, events.slice(0, cut));
        const [unbroken, restored] = [state, reloaded(machine, state)].map((from) =>
          fold(machine, [...events.slice(cut), end], from),
        );
        expect([restored.panes, restored.dropped]).toEqual([unbroken.panes, unbroken.dropped]);
        expect(unbroken.state).toMatchObject({
          open: 0,
          parts: { emptyWindows: { byKey: undefined } },
        });
      }),
      runs(120),
    );
  });
});

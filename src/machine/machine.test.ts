import { describe, expect, it } from 'vitest';
import {
  bounds,
  clock,
  deepFreeze,
  element,
  end,
  eventMachine,
  flush,
  fold,
  processingMachine,
  watermark,
} from '../../testing/machine.js';
import * as lib from '../index.js';

const window = lib.tumbling(10);
const brief = (panes) =>
  panes.map(({ timing, index, isFinal, count }) => `${timing} ${index} ${count}${isFinal ? ' final' : ''}`);
const timerAt = (timeOf, more = {}) => ({
  initial: null,
  onElement: (_state, _element, context) => ({ timers: [timeOf(context)].flat().map(lib.registerEventTimeTimer) }),
  onEventTime: () => 'FIRE',
  ...more,
});

describe('step', () => {
  it('gives panes with all their fields, drops and a result', () => {
    const machine = lib.createWindowMachine({ timeDomain: 'event', window, timestamp: (n) => n });
    const { steps } = fold(machine, [7, 9, 2, 10, 3]);
    expect(steps.map((step) => step.result)).toEqual(['CONTINUE', 'CONTINUE', 'CONTINUE', 'FIRE', 'CONTINUE']);
    expect(steps[3].emissions).toStrictEqual([
      {
        key: undefined,
        window: { start: 0, end: 10 },
        value: [7, 9, 2],
        count: 3,
        result: 'FIRE',
        timing: 'onTime',
        index: 0,
        isFinal: true,
        replaces: [],
      },
    ]);
    expect(steps[4].dropped).toEqual([{ reason: 'late', element: 3, timestamp: 3, watermark: 9 }]);
  });

  it('can take one deep-frozen state two ways', () => {
    const machine = eventMachine({ window, trigger: lib.anyOf(lib.countTrigger(3), lib.eventTimeTrigger()) });
    const state = deepFreeze(fold(machine, [1, 2]).state);
    expect(fold(machine, [3, end], state).values).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
    expect(fold(machine, [14, end], state).values).toEqual([[1, 2], [14]]);
  });

  it('sums the answers of all windows into its result', () => {
    const trigger = {
      initial: null,
      onElement: (_state, _element, { window }) => (window.start < 0 ? 'PURGE' : 'FIRE'),
    };
    const { steps } = fold(eventMachine({ window: lib.sliding(10, 5), trigger }), [1, -9, 7]);
    expect(steps.map((step) => step.result)).toEqual(['FIRE_AND_PURGE', 'PURGE', 'FIRE']);
  });

  it('runs due processing timers, then places the element, then moves the watermark', () => {
    const machine = eventMachine({ window, watermark: lib.boundedOutOfOrderness(0), trigger: lib.delayTrigger(5) });
    expect(fold(machine, [element(1, 100), element(2, 105), element(12, 106)]).byStep).toEqual([[], [[1]], [[1, 2]]]);
  });

  it('never takes a clock back', () => {
    expect(fold(eventMachine({ window }), [watermark(20), watermark(0), 5]).dropped[0].watermark).toBe(20);
    expect(bounds(fold(processingMachine({ window }), [clock(25), clock(3), element('a', 4), end]).panes)).toEqual([
      [20, 30],
    ]);
  });

  it('starts the processing clock at 0 for an element with no time, and allows times before that', () => {
    expect(bounds(fold(processingMachine({ window }), ['a', end]).panes)).toEqual([[0, 10]]);
    expect(bounds(fold(processingMachine({ window }), [element('a', -0.5), 'b', end]).panes)).toEqual([[-10, 0]]);
  });

  it('gives processing-time windows no watermark', () => {
    const gaps = processingMachine({ window: lib.sliding(1, 10) });
    expect(fold(gaps, [watermark(50), element('a', 5)]).dropped).toEqual([
      { reason: 'unassigned', element: 'a', timestamp: 5, watermark: -Infinity },
    ]);
  });

  it('emits in order of timers, and within a window keys by first arrival', () => {
    const events = [
      { key: 'z', at: 15 },
      { key: 'b', at: 5 },
      { key: 'a', at: 12 },
      { key: 'a', at: 1 },
      { key: 'b', at: 0 },
    ];
    for (const trigger of [
      undefined,
      timerAt(({ window }) => window.start + 6, { onEventTime: (_s, time) => (time % 10 === 6 ? 'FIRE' : 'CONTINUE') }),
    ]) {
      const { panes } = fold(eventMachine({ window, trigger }), [...events, watermark(100)]);
      expect(panes.map((pane) => pane.key + pane.window.start)).toEqual(['b0', 'a0', 'z10', 'a10']);
    }
  });
});

describe('lateness', () => {
  const machine = eventMachine({ window, allowedLateness: 5 });

  it('a window ends at end - 1, fires for each late element, and closes the lateness after', () => {
    const { steps, dropped } = fold(machine, [1, watermark(8), watermark(9), 2, watermark(13), 3, watermark(14), 4]);
    expect(steps.map((step) => brief(step.emissions).join())).toEqual([
      '',
      '',
      'onTime 0 1',
      'late 1 2',
      '',
      'late 2 3',
      '',
      '',
    ]);
    expect(dropped.map((drop) => drop.element)).toEqual([4]);
  });

  it('a pane is final if its window goes in the same step', () => {
    expect(brief(fold(machine, [1, 11, watermark(19)]).panes)).toEqual(['onTime 0 1 final', 'onTime 0 1']);
  });

  it('an element that no window takes is late only at or below the watermark less the lateness', () => {
    const gaps = eventMachine({ window: lib.sliding(2, 10), allowedLateness: 3 });
    expect(fold(gaps, [watermark(8), 5, 6]).dropped.map((drop) => drop.reason)).toEqual(['late', 'unassigned']);
  });

  it('an element that misses only some of its windows is no drop', () => {
    const { panes, dropped } = fold(eventMachine({ window: lib.sliding(10, 5) }), [watermark(9), 7, end]);
    expect([bounds(panes), dropped]).toEqual([[[5, 15]], []]);
  });
});

describe('timers', () => {
  it('each pane of one jump is timed by its own timer', () => {
    const machine = eventMachine({ window, allowedLateness: 5, trigger: timerAt(() => [3, 9, 10]) });
    expect(brief(fold(machine, [1, 2, watermark(50)]).panes)).toEqual([
      'early 0 2',
      'onTime 1 2',
      'late 2 2',
      'late 3 2 final',
    ]);
  });

  it('one at window.end is on time, unless a late pane came first or it was overdue when set', () => {
    const trigger = timerAt(({ window }) => window.end, {
      onEventTime: (_s, time) => (time === 10 ? 'FIRE' : 'CONTINUE'),
    });
    const machine = eventMachine({ window, allowedLateness: 5, trigger });
    expect(brief(fold(machine, [1, watermark(9), watermark(10)]).panes)).toEqual(['onTime 0 1']);
    expect(brief(fold(machine, [1, watermark(9), flush, watermark(10)]).panes)).toEqual(['late 0 1', 'late 1 1']);
    expect(brief(fold(machine, [watermark(10), 1, watermark(11)]).panes)).toEqual(['late 0 1']);
  });

  it('one that is already due waits for the next move of its clock', () => {
    const machine = eventMachine({ window, watermark: lib.boundedOutOfOrderness(0), trigger: timerAt(() => 2) });
    expect(fold(machine, [6, 5, 6, watermark(1), watermark(5), 7]).byStep.map((panes) => panes.length)).toEqual([
      1, 0, 0, 0, 1, 1,
    ]);
  });

  it('one for the end of a window that has ended runs at the next move too', () => {
    const machine = eventMachine({ window, allowedLateness: 5, trigger: timerAt(({ endsAt }) => endsAt) });
    expect(brief(fold(machine, [watermark(9), 1, watermark(10)]).panes)).toEqual(['late 0 1']);
  });

  it('later ones go with the window, and the closing timer comes once', () => {
    const times = [];
    const trigger = timerAt(() => [9, 9, 11, 50], { onEventTime: (_state, time) => (times.push(time), 'CONTINUE') });
    fold(eventMachine({ window, trigger }), [1, watermark(100)]);
    expect(times).toEqual([9]);
  });

  it('the two clocks keep apart timers with one time', () => {
    const timers = [
      lib.registerProcessingTimeTimer(5),
      lib.registerEventTimeTimer(5),
      lib.registerProcessingTimeTimer(7),
      lib.deleteEventTimeTimer(7),
    ];
    const trigger = { ...timerAt(() => 0), onElement: () => ({ timers }), onProcessingTime: () => 'FIRE' };
    expect(fold(eventMachine({ window, trigger }), [1, clock(5), watermark(5), clock(7)]).byStep).toEqual([
      [],
      [[1]],
      [[1]],
      [[1]],
    ]);
  });

  it('a trigger is told where it is', () => {
    const contexts = [];
    const note = (_state, _cause, context) => (contexts.push(context), 'CONTINUE');
    const machine = eventMachine({
      window,
      allowedLateness: 5,
      trigger: { initial: null, onElement: note, onEventTime: note },
    });
    fold(machine, [watermark(2), element({ key: 'k', at: 4 }, 70), watermark(99)]);
    const common = {
      key: 'k',
      window: { start: 0, end: 10 },
      processingTime: 70,
      timeDomain: 'event',
      endsAt: 9,
      closesAt: 14,
    };
    expect(contexts).toEqual([
      { ...common, watermark: 2, timestamp: 4 },
      { ...common, watermark: 99 },
    ]);
  });

  it('nextTimer is the earliest true deadline on the processing clock', () => {
    const machine = processingMachine({ window: lib.session(10) });
    const events = [
      element({ key: 'a' }, 0),
      element({ key: 'b' }, 2),
      element({ key: 'b' }, 3),
      element({ key: 'a' }, 5),
      clock(13),
      clock(15),
    ];
    expect(fold(machine, events).steps.map((step) => machine.nextTimer(step.state))).toEqual([
      10,
      10,
      10,
      13,
      15,
      undefined,
    ]);
  });

  it('a window that its trigger closes leaves no timer', () => {
    for (const each of [window, lib.session(10)]) {
      const machine = processingMachine({
        window: each,
        trigger: lib.anyOf(
          lib.closeOn((n) => n === 2),
          lib.continuousProcessingTimeTrigger(5),
        ),
      });
      expect(machine.nextTimer(fold(machine, [1, 2]).state)).toBeUndefined();
    }
  });

  it.each([[5], [9]])('a timer at %i can close a window, whose key then starts afresh', (time) => {
    const trigger = timerAt(() => time, { onEventTime: () => ({ result: 'FIRE', close: true }) });
    expect(fold(eventMachine({ window, allowedLateness: 5, trigger }), [1, watermark(time), 2, end]).values).toEqual([
      [1],
      [2],
    ]);
  });

  it('at the end of input a processing timer finds that its time has come, and the clock is then as it was', () => {
    const seen = [];
    const trigger = {
      initial: 0,
      onElement: () => 'FIRE',
      onProcessingTime: (_s, _t, context) => (seen.push(context.processingTime), 'CONTINUE'),
    };
    const { panes } = fold(processingMachine({ window, trigger }), [element('a', 3), end, 'b']);
    expect([seen, bounds(panes)]).toEqual([
      [10],
      [
        [0, 10],
        [0, 10],
      ],
    ]);
  });
});

describe('closing and flushing', () => {
  const trigger = lib.countTrigger(2);

  it.each([
    [false, [1, 2, 3], ['early 0 2'], [1]],
    [true, [1, 2, 3], ['early 0 2', 'onTime 1 3 final'], []],
    [true, [1, 2], ['early 0 2'], []],
    ['always', [1, 2], ['early 0 2', 'onTime 1 2 final'], []],
  ])('flushOnClose %s after %j', (flushOnClose, elements, expected, unfired) => {
    const { panes, dropped } = fold(eventMachine({ window, trigger, flushOnClose }), [...elements, watermark(9)]);
    expect([brief(panes), dropped.map((drop) => drop.count)]).toEqual([expected, unfired]);
  });

  it("'always' adds no pane to one that is final already, nor for an empty window", () => {
    expect(brief(fold(eventMachine({ window, flushOnClose: 'always' }), [1, end]).panes)).toEqual(['onTime 0 1 final']);
    const purged = eventMachine({ window, flushOnClose: 'always', trigger: lib.purgingTrigger(trigger) });
    expect(fold(purged, [1, 2, end]).steps[2]).toMatchObject({ emissions: [], result: 'CONTINUE' });
  });

  it('flush fires only what is unfired, and restarts a count', () => {
    const { byStep, steps } = fold(eventMachine({ window, trigger }), [1, 11, 12, flush, flush, 2, 3]);
    expect(byStep).toEqual([[], [], [[11, 12]], [[1]], [], [], [[1, 2, 3]]]);
    expect([steps[3].result, steps[4].result]).toEqual(['FIRE', 'CONTINUE']);
  });

  it('onFlush may purge or close', () => {
    const flushing = (answer) =>
      eventMachine({ window, flushOnClose: true, trigger: { ...lib.neverTrigger(), onFlush: () => answer } });
    expect(fold(flushing('PURGE'), [1, flush, 2, end]).panes).toMatchObject([
      { value: [1], result: 'FIRE_AND_PURGE' },
      { value: [2], index: 1 },
    ]);
    const closed = fold(flushing({ close: true }), [1, flush, 2, end]);
    expect([brief(closed.panes), closed.state.open]).toEqual([['early 0 1 final', 'onTime 0 1 final'], 0]);
  });

  it('what a trigger purges is no drop, and an empty window emits nothing', () => {
    const purging = timerAt(() => [], { onElement: () => 'PURGE' });
    expect(fold(eventMachine({ window, trigger: purging }), [1, end])).toMatchObject({ panes: [], dropped: [] });
  });
});

describe("a key's global window", () => {
  const finals = (trigger, each = lib.globalWindow()) =>
    fold(eventMachine({ window: each, trigger }), [1, 2]).panes.map((pane) => pane.isFinal);
  const purgingTo = (initial, state, timers = []) => ({
    initial,
    onElement: () => ({ result: 'FIRE_AND_PURGE', state, timers }),
  });

  it('is forgotten when a purge leaves it with no timers and the initial state', () => {
    expect(finals(lib.purgingTrigger(lib.countTrigger(1)))).toEqual([true, true]);
    const state = () => ({ list: [NaN], seen: new Set([1]), byId: new Map([[1, { a: null }]]), since: new Date(5) });
    expect(finals(purgingTo(state(), state()))).toEqual([true, true]);
  });

  it.each([
    [0, 1],
    [null, {}],
    [{}, null],
    [[], {}],
    [{ a: 1 }, { a: 1, b: 2 }],
    [{ a: 1, b: 2 }, { a: 1 }],
    [
      { a: 1, b: 1 },
      { a: 1, b: 2 },
    ],
    [new Set(), new Set([1])],
    [new Map(), new Map([[1, 1]])],
    [new Date(1), new Date(2)],
  ])('is kept when %o has become %o', (initial, state) =>
    expect(finals(purgingTo(initial, state))).toEqual([false, false]),
  );

  it('is kept with a timer or without a purge, as any other window is', () => {
    expect(finals(purgingTo(0, 0, [lib.registerEventTimeTimer(5)]))).toEqual([false, false]);
    expect(finals(lib.countTrigger(1))).toEqual([false, false]);
    expect(finals(purgingTo(0, 0), window)).toEqual([false, false]);
  });

  it('fires at the end of input only under eventTimeTrigger', () => {
    const global = lib.globalWindow();
    expect(
      brief(fold(eventMachine({ window: global, trigger: lib.eventTimeTrigger() }), [1, watermark(1e15), end]).panes),
    ).toEqual(['onTime 0 1 final']);
    expect(fold(eventMachine({ window: global }), [1, end]).dropped).toEqual([
      { reason: 'unfired', window: { start: -Infinity, end: Infinity }, count: 1 },
    ]);
  });
});

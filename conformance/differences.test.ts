import * as lib from 'rxjs-event-time/core';
import { describe, expect, it } from 'vitest';
import { bounds, clock, element, end, eventMachine, fold, processingMachine, watermark } from '../testing/machine.js';

const window = lib.tumbling(10);
const withTimers = (timers, fireAt) => ({
  initial: null,
  onElement: () => ({ timers }),
  onEventTime: (_state, time) => (time === fireAt ? 'FIRE' : 'CONTINUE'),
});

describe('deliberately unlike Flink', () => {
  it("a processing-time window's timer is at its end", () => {
    const machine = processingMachine({ window });
    const { steps, byStep } = fold(machine, [element('a', 0), clock(9), clock(10)]);
    expect([machine.nextTimer(steps[0].state), byStep]).toEqual([10, [[], [], [['a']]]]);
  });

  it('an event-time timer at the end runs before the window goes', () => {
    const trigger = withTimers([lib.registerEventTimeTimer(10)], 10);
    expect(fold(eventMachine({ window, trigger }), [1, watermark(9)]).panes).toMatchObject([
      { value: [1], timing: 'onTime', isFinal: true },
    ]);
  });

  it('the closing timer cannot be deleted', () => {
    const trigger = withTimers([lib.registerEventTimeTimer(9), lib.deleteEventTimeTimer(9)], 9);
    expect(fold(eventMachine({ window, trigger }), [1, watermark(9)]).panes).toMatchObject([{ isFinal: true }]);
  });

  it("the time evictor keeps the element on the boundary, unless boundary is 'evict'", () => {
    const kept = (options) =>
      fold(eventMachine({ window, evictor: lib.timeEvictor(5, options) }), [9, 3, 4, end]).values;
    expect([kept(), kept({ boundary: 'keep' }), kept({ boundary: 'evict' })]).toEqual([[[9, 4]], [[9, 4]], [[9]]]);
  });

  it('a window that evictBefore empties gives no pane', () => {
    expect(fold(eventMachine({ window, evictor: lib.countEvictor(0) }), [1, end])).toMatchObject({
      panes: [],
      dropped: [],
    });
  });

  it("a merged session's elements are in arrival order", () => {
    expect(fold(eventMachine({ window: lib.session(5) }), [10, 0, 11, 1, 2, 6, end]).values).toEqual([
      [10, 0, 11, 1, 2, 6],
    ]);
  });

  it('an element whose own window equals a merged session joins it', () => {
    const elements = [2, 10, 10].map((gap) => ({ at: 0, gap }));
    expect(fold(eventMachine({ window: lib.session(({ gap }) => gap) }), [...elements, end]).values).toEqual([
      elements,
    ]);
  });

  it('delta and timeout triggers merge', () => {
    const sessions = (trigger, events) => fold(eventMachine({ window: lib.session(5), trigger }), events).values;
    expect(
      sessions(
        lib.deltaTrigger(5, (a, b) => Math.abs(a - b)),
        [0, 10, 5, 4],
      ),
    ).toEqual([[0, 10, 5, 4]]);
    expect(sessions(lib.processingTimeoutTrigger(lib.countTrigger(3), 50), [0, 10, 5, 6, clock(50)])).toEqual([
      [0, 10, 5],
      [0, 10, 5, 6],
    ]);
  });

  it('continuous processing-time ticks run until an event-time window closes, and it fires then too', () => {
    const machine = eventMachine({ window, trigger: lib.continuousProcessingTimeTrigger(20) });
    const { byStep } = fold(machine, [element(1, 0), clock(19), clock(20), clock(40), watermark(9), clock(60)]);
    expect(byStep.map((panes) => panes.length)).toEqual([0, 0, 1, 1, 1, 0]);
  });

  it('after a stall one tick fires, and the next is the first still ahead', () => {
    const machine = processingMachine({ window: lib.globalWindow(), trigger: lib.continuousProcessingTimeTrigger(10) });
    const { panes, state } = fold(machine, [element('a', 3), clock(95)]);
    expect([panes.length, machine.nextTimer(state)]).toEqual([1, 100]);
  });

  it('continuous ticks are aligned before time 0 too', () => {
    const machine = eventMachine({ window: lib.tumbling(100), trigger: lib.continuousEventTimeTrigger(10) });
    expect(fold(machine, [-25, watermark(-21), watermark(-20)]).byStep).toEqual([[], [], [[-25]]]);
    const ticking = processingMachine({ window: lib.tumbling(100), trigger: lib.continuousProcessingTimeTrigger(10) });
    expect(ticking.nextTimer(fold(ticking, [element('a', -25)]).state)).toBe(-20);
  });

  it('at the end of input pending timers run once, and every window closes', () => {
    const ticking = eventMachine({ window: lib.tumbling(100), trigger: lib.continuousEventTimeTrigger(10) });
    expect(fold(ticking, [1, end]).panes.map((pane) => pane.timing)).toEqual(['early', 'onTime']);
    expect(bounds(fold(processingMachine({ window }), [element('a', 3), end]).panes)).toEqual([[0, 10]]);
  });

  it('elements that no pane covered are reported, or emitted with flushOnClose', () => {
    const run = (flushOnClose) =>
      fold(eventMachine({ window, trigger: lib.countTrigger(5), flushOnClose }), [1, 2, watermark(9)]);
    expect(run(false).dropped).toEqual([{ reason: 'unfired', window: { start: 0, end: 10 }, count: 2 }]);
    expect(run(true)).toMatchObject({ values: [[1, 2]], dropped: [] });
  });
});

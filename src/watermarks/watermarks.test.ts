import { describe, expect, it } from 'vitest';
import { clock, element, end, eventMachine, fold, reloaded } from '../../testing/machine.js';
import * as lib from '../index.js';

const window = lib.tumbling(100);
const bounded = (bound, options, more) =>
  eventMachine({ window, watermark: lib.boundedOutOfOrderness(bound, options), ...more });
const timers = (machine, events) => fold(machine, events).steps.map((step) => machine.nextTimer(step.state));
const firings = (machine, events) =>
  fold(machine, events).steps.map((step) => step.emissions.map((pane) => pane.window.start).join());

it('a bounded watermark is the newest timestamp - bound - 1', () => {
  expect(firings(bounded(20), [5, 119, 99, 120])).toEqual(['', '', '', '0']);
});

it('a punctuated watermark moves only when an element says so, after that element is placed', () => {
  const machine = eventMachine({ window, watermark: lib.punctuated(({ upTo }) => upTo) });
  const { steps } = fold(machine, [
    { at: 500 },
    { at: 1, upTo: null },
    { at: 2, upTo: 98 },
    { at: 3, upTo: new Date(99) },
  ]);
  expect(steps.map((step) => step.emissions[0]?.count)).toEqual([undefined, undefined, undefined, 3]);
  expect(() => fold(machine, [{ at: 1, upTo: 'soon' }])).toThrow('an element\'s watermark is "soon"; give epoch');
});

describe('idleAfter', () => {
  it('runs event time on from the last element, the silence included', () => {
    const machine = bounded(10, { idleAfter: 20 });
    // The watermark is 39 and must reach 99.
    expect(timers(machine, [element(50, 1000), clock(1059), clock(1060)])).toEqual([1060, 1060, undefined]);
    expect(firings(machine, [element(50, 1000), clock(1059), clock(1060)])).toEqual(['', '', '0']);
  });

  it('waits out the silence first, and any element restarts it, a late one too', () => {
    expect(timers(bounded(0, { idleAfter: 20 }), [element(195, 1000), element(190, 1015), element(5, 1030)])).toEqual([
      1020, 1035, 1050,
    ]);
  });

  it('moves only as far as timers need', () => {
    const { dropped, values } = fold(bounded(0, { idleAfter: 20 }), [
      element(50, 0),
      clock(1e9),
      element(100, 1e9),
      element(99, 1e9),
      end,
    ]);
    expect([values, dropped.map((drop) => drop.watermark)]).toEqual([[[50], [100]], [99]]);
  });

  it('carries on from where a silence took it', () => {
    const machine = bounded(50, { idleAfter: 5 }, { allowedLateness: 30 });
    expect(timers(machine, [element(50, 0), clock(100), element(60, 110)])).toEqual([100, 130, 140]);
  });

  it('keeps its moves in order with processing timers after a stall', () => {
    const trigger = lib.anyOf(lib.delayTrigger(30), lib.eventTimeTrigger());
    const { panes } = fold(bounded(0, { idleAfter: 5 }, { trigger }), [
      element(80, 0),
      element(90, 0),
      element({ key: 1, at: 100 }, 0),
      clock(0),
      clock(500),
    ]);
    expect(panes.map((pane) => `${pane.window.start} ${pane.timing}`)).toEqual(['0 onTime', '100 early', '100 onTime']);
    expect(
      fold(bounded(0, { idleAfter: 5 }, { trigger }), [element(90, 0), clock(500)]).panes.map((pane) => pane.timing),
    ).toEqual(['onTime']);
  });

  it('takes hold of windows saved without it', () => {
    const machine = bounded(0, { idleAfter: 20 });
    const text = lib.encodeSnapshot(bounded(0), fold(bounded(0), [50]).state);
    expect(
      fold(machine, [clock(1000), clock(1049), clock(1050)], lib.decodeSnapshot(machine, text).right).byStep,
    ).toEqual([[], [], [[50]]]);
  });

  it('waits for the true end of a restored session', () => {
    const machine = bounded(0, { idleAfter: 10 }, { window: lib.session(1600) });
    const { state } = fold(machine, [element(1099, 0)]);
    expect([state, reloaded(machine, state)].map(machine.nextTimer)).toEqual([1600, 1600]);
  });

  it('sets no timer for a global window', () => {
    expect(timers(bounded(0, { idleAfter: 20 }, { window: lib.globalWindow() }), [element(1, 0)])).toEqual([undefined]);
  });
});

it('maxAhead drops what is further ahead of the processing clock, and moves nothing', () => {
  const { dropped, values } = fold(bounded(0, { maxAhead: 10 }), [
    element(1011, 1000),
    element(5, 1000),
    element(1010, 1000),
  ]);
  expect(dropped).toEqual([{ reason: 'tooFarAhead', element: 1011, timestamp: 1011, watermark: -Infinity }]);
  expect(values).toEqual([[5]]);
});

describe('partition', () => {
  const partition = ({ from }) => from;
  const sent = (from, at, now) => element({ from, at }, now);

  it('holds the watermark to the slowest seen, whose own never goes back', () => {
    const events = [sent('a', 5), sent('b', 250), sent('b', 7), sent('a', 100), sent('a', 400)];
    expect(firings(bounded(0, { partition }), events)).toEqual(['', '', '', '0', '100']);
  });

  it('with idleAfter, a silent one lets go by itself, and then event time runs on', () => {
    const machine = bounded(0, { partition, idleAfter: 20 });
    const events = [sent('a', 5, 0), sent('b', 150, 10), clock(20), clock(30), clock(60)];
    expect(timers(machine, events)).toEqual([20, 20, 30, 60, undefined]);
    expect(firings(machine, events)).toEqual(['', '', '0', '', '100']);
  });

  it('one that fell silent behind a slower one holds nothing back when that one overtakes it', () => {
    const machine = bounded(0, { partition, idleAfter: 20 });
    const { state } = fold(machine, [sent('slow', 5, 0), sent('silent', 50, 0), sent('slow', 6, 15)]);
    expect(fold(machine, [sent('slow', 150, 20)], reloaded(machine, state)).panes).toHaveLength(1);
  });

  it('is refused if it is an object', () => {
    expect(() => fold(bounded(0, { partition }), [sent({}, 1)])).toThrow(
      "an element's partition is {}; return a primitive",
    );
  });
});

import { expect, it } from 'vitest';
import { eventMachine, flush, fold, watermark } from '../../testing/machine.js';
import * as lib from '../index.js';

const window = lib.tumbling(10);
const over = (name, count, limit, cure) =>
  new RegExp(
    `^createWindowMachine: ${count} is over limits.${name} \\(${limit}\\); .*${cure}.*, or raise it with limits: { ${name}: `,
  );

it('openWindows counts what is open now', () => {
  const machine = eventMachine({ window, limits: { openWindows: 2 } });
  const { state } = fold(machine, [1, 11, watermark(9), 21]);
  expect(() => fold(machine, [31], state)).toThrow(over('openWindows', 3, 2, 'time moves'));
});

it('openWindows counts shared slices, and the windows that a flush makes of them', () => {
  const machine = eventMachine({ window: lib.sliding(100, 1), aggregate: lib.countOf(), limits: { openWindows: 3 } });
  expect(() => fold(machine, [1, 2, 3, 4])).toThrow(over('openWindows', 4, 3, ''));
  expect(() => fold(machine, [1, flush])).toThrow(over('openWindows', 4, 3, ''));
});

it('bufferedElements counts what is held now, and nothing that is aggregated', () => {
  const limits = { bufferedElements: 3 };
  const many = [1, 2, 3, 4, 5, 6];
  expect(() => fold(eventMachine({ window, limits }), many)).toThrow(over('bufferedElements', 4, 3, 'aggregate'));
  for (const relief of [
    { aggregate: lib.countOf(), trigger: lib.countTrigger(6) },
    { trigger: lib.purgingTrigger(lib.countTrigger(3)) },
    { trigger: lib.countTrigger(1), evictor: lib.countEvictor(3) },
  ]) {
    expect(fold(eventMachine({ window, limits, ...relief }), many).panes).not.toEqual([]);
  }
});

it("windowsPerElement is checked when the machine is built, or for one's own assigner as it runs", () => {
  expect(() => eventMachine({ window: lib.sliding(100_001, 1) })).toThrow(
    over('windowsPerElement', 100001, 100000, 'slide'),
  );
  expect(() => eventMachine({ window: lib.sliding(100_000, 1) })).not.toThrow();
  expect(() => eventMachine({ window: lib.sliding('1d', 1), limits: { windowsPerElement: Infinity } })).not.toThrow();
  const twice = {
    assign: () => [
      { start: 0, end: 5 },
      { start: 0, end: 6 },
    ],
  };
  expect(() => fold(eventMachine({ window: twice, limits: { windowsPerElement: 1 } }), [1])).toThrow(
    over('windowsPerElement', 2, 1, ''),
  );
});

it('timersPerStep ends a trigger that keeps setting a timer that is already due', () => {
  const again = () => ({ timers: [lib.registerEventTimeTimer(1)] });
  const machine = eventMachine({
    window,
    trigger: { initial: 0, onElement: again, onEventTime: again },
    limits: { timersPerStep: 50 },
  });
  expect(() => fold(machine, [1, watermark(2)])).toThrow(over('timersPerStep', 51, 50, 'already due'));
});

it('timersPerStep is for one window and one step', () => {
  const machine = eventMachine({
    window: lib.tumbling(100),
    trigger: lib.continuousEventTimeTrigger(1),
    limits: { timersPerStep: 3 },
  });
  expect(fold(machine, [{ key: 'a', at: 0 }, { key: 'b', at: 0 }, watermark(3), watermark(6)]).panes).toHaveLength(12);
  const burst = { initial: 0, onElement: () => ({ timers: [1, 2, 3, 4].map(lib.registerEventTimeTimer) }) };
  expect(() => fold(eventMachine({ window, trigger: burst, limits: { timersPerStep: 3 } }), [1])).toThrow(
    over('timersPerStep', 4, 3, ''),
  );
});

import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { clock, element, end, eventMachine, fold, reloaded, watermark } from '../../testing/machine.js';
import { windowByEventTime, withAggregate, withTrigger } from '../../operators/index.js';
import * as lib from '../index.js';

const DAY = 86_400_000;
const global = lib.globalWindow();
const everySecond = lib.continuousEventTimeTrigger('1s');
const panesByStep = (machine, events, state?) => fold(machine, events, state).byStep.map((values) => values.length);

describe('continuousEventTimeTrigger after a gap', () => {
  it('fires once for a key whose first element is decades behind, and goes on from the present', () => {
    const machine = eventMachine({ window: global, trigger: everySecond, watermark: lib.boundedOutOfOrderness(0) });
    const now = 1.7e12;
    const events = [
      ['a', now],
      ['b', 0],
      ['a', now + 10],
      ['a', now + 990],
      ['a', now + 1010],
    ].map(([key, at]) => ({ key, at }));
    const keys = fold(machine, events).steps.map(({ emissions }) => emissions.map(({ key }) => key).sort());
    expect(keys).toEqual([[], [], ['b'], [], ['a', 'b']]);
  });

  it('fires once after a restore 14 days later', () => {
    const machine = eventMachine({ window: global, trigger: everySecond });
    const state = reloaded(machine, fold(machine, [1]).state);
    const events = [14 * DAY + 1, 14 * DAY + 999, 14 * DAY + 1000].map(watermark);
    expect(panesByStep(machine, events, state)).toEqual([1, 0, 1]);
  });

  it('fires once when it is silence that moves the watermark so far', () => {
    const machine = eventMachine({
      window: global,
      trigger: everySecond,
      watermark: lib.boundedOutOfOrderness(0, { idleAfter: '5s' }),
    });
    const state = reloaded(machine, fold(machine, [element(1, 0)]).state);
    expect(panesByStep(machine, [clock(14 * DAY), clock(14 * DAY + 1000)], state)).toEqual([1, 1]);
  });

  const ticks = lib.continuousEventTimeTrigger(10);

  it.each([
    ['on its own', ticks],
    ['in earlyAndLate', lib.earlyAndLate({ early: ticks })],
    [
      'beside a trigger of your own',
      lib.anyOf(ticks, { initial: 0, onElement: (...args) => (args.length ? 'CONTINUE' : 'FIRE') }),
    ],
  ])('fires every tick up to timersPerStep, and one beyond it, %s', (_name, trigger) => {
    const machine = eventMachine({ window: global, trigger, limits: { timersPerStep: 5 } });
    expect(panesByStep(machine, [1, ...[59, 119, 120].map(watermark)])).toEqual([0, 5, 1, 1]);
  });

  it('knows the usual limit inside a trigger of your own', () => {
    const machine = eventMachine({ window: global, trigger: { ...everySecond, name: 'mine' } });
    expect(panesByStep(machine, [1, watermark(14 * DAY)])).toEqual([0, 1]);
  });

  it('still fires at an end that lies in the gap, and counts only the ticks before that end', () => {
    const timings = (size) => {
      const machine = eventMachine({ window: lib.tumbling(size), trigger: ticks, limits: { timersPerStep: 3 } });
      return fold(machine, [1, watermark(1e9)]).panes.map(({ timing }) => timing);
    };
    expect(timings(41)).toEqual(['early', 'early', 'early', 'onTime']);
    expect(timings(42)).toEqual(['early', 'onTime']);
  });

  it('takes a watermark of Infinity as it takes the end of input', () => {
    const machine = eventMachine({ window: global, trigger: everySecond });
    for (const last of [watermark(Infinity), end]) {
      expect(fold(machine, [1, last]).panes).toMatchObject([{ timing: 'early' }, { timing: 'onTime', isFinal: true }]);
    }
  });
});

it('the panes of 4,000 keys after a gap of an hour leave as they are made', () => {
  const keys = 4000;
  const events = [...Array.from({ length: keys }, (_, key) => ({ key, at: 0 })), { key: 0, at: 3_600_000 }];
  let [made, received, mostHeld] = [0, 0, 0];
  // The whole step would make 14 million.
  const enough = new Error('enough');
  function result(count) {
    mostHeld = Math.max(mostHeld, made - received);
    if (++made > 10 * keys) throw enough;
    return count;
  }
  const errors = [];
  from(events)
    .pipe(
      windowByEventTime({
        window: lib.tumbling('1d'),
        timestamp: ({ at }) => at,
        key: ({ key }) => key,
        onDropped: () => undefined,
      }),
      withTrigger(everySecond),
      withAggregate({ initial: 0, add: (count) => count + 1, result }),
    )
    .subscribe({ next: () => received++, error: (error) => errors.push(error) });
  expect(errors).toEqual([enough]);
  // Each key's latest pane waits to learn whether it is final.
  expect(mostHeld).toBeLessThanOrEqual(keys);
});

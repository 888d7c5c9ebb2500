import fc from 'fast-check';
import { from, map } from 'rxjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as lib from '../../operators/index.js';
import { eventLists, machines, optionsOf, runs, slidingWindows } from '../../testing/arbitraries.js';
import { end, eventMachine, flush, fold } from '../../testing/machine.js';
import { record } from '../../testing/subscription.js';

afterEach(() => vi.restoreAllMocks());

describe('what users are given is theirs', () => {
  it('a pane whose window is changed costs the other keys nothing', () => {
    const panes = from(['a', 'b', 'c']).pipe(
      lib.windowByEventTime({ window: lib.tumbling(1000), timestamp: () => 1, key: String }),
      map((pane) => `${pane.key} ${(pane.window.end /= 1000)}`),
    );
    expect(record(panes).panes).toEqual(['a 1', 'b 1', 'c 1']);
  });

  it('spoiling every window that a pane, a report or a callback shows changes no result', () => {
    function spoil(holder) {
      const from = Array.isArray(holder.from) ? holder.from : [];
      for (const window of [holder.window ?? {}, ...(holder.replaces ?? []), ...from]) window.start = window.end = NaN;
    }
    fc.assert(
      fc.property(machines(), eventLists, (description, events) => {
        const options = optionsOf(description);
        const outputs = [() => undefined, spoil].map((touch) => {
          const { trigger, evictor } = options;
          const machine = lib.createWindowMachine({
            ...options,
            inspect: touch,
            trigger: trigger && { ...trigger, onElement: (...args) => [trigger.onElement(...args), touch(args[2])][0] },
            evictor: evictor && { evictAfter: (elements, context) => (touch(context), elements) },
          });
          let state = machine.initial;
          return [...events, end].map((event) => {
            const step = machine.step(state, event);
            const output = structuredClone([step.emissions, step.dropped]);
            [...step.emissions, ...step.dropped].forEach(touch);
            state = step.state;
            return output;
          });
        });
        expect(outputs[1]).toEqual(outputs[0]);
      }),
      runs(80),
    );
  });
});

describe('inspect', () => {
  const sum = lib.sumOf(({ value }) => value / 10);
  const outputOf = (options, events) =>
    fold(lib.createWindowMachine(options), [...events, end]).steps.map(({ emissions, dropped }) => [
      emissions,
      dropped,
    ]);

  it('changes no result, to the last bit of a sum', () => {
    const sliced = machines(() => ({
      window: slidingWindows,
      trigger: fc.constant(undefined),
      evictor: fc.constant(undefined),
    }));
    fc.assert(
      fc.property(fc.oneof(machines(), sliced), eventLists, (description, events) => {
        const options = { ...optionsOf(description), aggregate: sum };
        expect(outputOf({ ...options, inspect: () => undefined }, events)).toEqual(outputOf(options, events));
      }),
      runs(100),
    );
  });

  it('changes no limit', () => {
    const machine = eventMachine({
      window: lib.sliding(100, 1),
      aggregate: lib.countOf(),
      limits: { openWindows: 3 },
      inspect: () => undefined,
    });
    expect(fold(machine, [1, end]).panes).toHaveLength(100);
  });

  it('hears the same of windows that share slices as of those that do not', () => {
    const sliced = machines(() => ({
      window: slidingWindows,
      trigger: fc.constant(undefined),
      evictor: fc.constant(undefined),
    }));
    fc.assert(
      fc.property(sliced, eventLists, (description, events) => {
        const [shared, plain] = [true, false].map((commutative) => {
          const heard = [];
          const inspect = (event) => heard.push({ ...event, openWindows: undefined });
          outputOf({ ...optionsOf(description), aggregate: { ...lib.countOf(), commutative }, inspect }, events);
          return heard;
        });
        expect(shared).toEqual(plain);
      }),
      runs(60),
    );
  });
});

it('a flush fires the same whether it follows notes or looks at every window', () => {
  const idle = Array.from({ length: 30 }, (_, key) => ({
    type: 'element',
    value: { key: `idle ${key}`, at: 50, value: 0 },
    now: 0,
  }));
  fc.assert(
    fc.property(machines(), eventLists, (description, events) => {
      const machine = lib.createWindowMachine(optionsOf(description));
      let { state } = fold(machine, [...idle, flush]);
      for (const event of [...events, flush]) {
        const step = machine.step(state, event);
        if (event === flush)
          expect(step.emissions).toEqual(machine.step({ ...state, touched: undefined }, event).emissions);
        state = step.state;
      }
    }),
    runs(60),
  );
});

it('one pane that may yet be final does not hold back a long step', () => {
  let made = 0;
  let mostWaiting = 0;
  let seen = 0;
  from([0, 1e6, 1.3e6])
    .pipe(
      lib.windowByEventTime({
        window: lib.tumbling(1e6),
        timestamp: Number,
        allowedLateness: '1h',
        watermark: lib.punctuated((time) => (time > 1e6 ? time : null)),
      }),
      lib.withTrigger({
        initial: null,
        onElement: (_state, time) => ({ timers: [lib.registerEventTimeTimer(time || 1e6 - 1)] }),
        onEventTime: (_state, time) => ({
          result: 'FIRE',
          timers: time < 1e6 ? [] : [lib.registerEventTimeTimer(time + 1)],
        }),
      }),
      lib.withAggregate({ ...lib.countOf(), result: () => ++made }),
    )
    .subscribe(() => (mostWaiting = Math.max(mostWaiting, made - seen++)));
  expect([seen > 300_000, mostWaiting < 110_000]).toEqual([true, true]);
});

describe('a timestamp that looks like another unit', () => {
  const warningsFor = (...times) => {
    const warn = vi
      .spyOn(console, 'warn')
      .mockImplementation(() => undefined)
      .mockClear();
    const { panes } = record(from(times).pipe(lib.windowByEventTime({ window: lib.tumbling(1), timestamp: Number })));
    expect(panes.map((pane) => pane.window.start)).toEqual(times);
    return warn.mock.calls.flat();
  };

  it('is still read as milliseconds, with one warning for each subscription', () => {
    expect(warningsFor(1735689600, 1735689601)).toEqual([
      'windowByEventTime: the timestamp 1735689600 is read as milliseconds; if it is in seconds, multiply it by 1000.',
    ]);
    expect(warningsFor(1735689600000, 1735689600000000)).toEqual([
      expect.stringContaining('in microseconds, divide it by 1000'),
    ]);
  });

  it.each([20250101000001, 202501010930])('may be a date written in digits, as %s is', (digits) => {
    expect(warningsFor(digits)).toEqual([expect.stringContaining('if it is a date, write it as in 20250101T093000Z')]);
  });

  it('is not seen in real dates or in the small numbers of tests', () => {
    expect(warningsFor(-5, 0, 25, 1e9, 1735689600000)).toEqual([]);
  });
});

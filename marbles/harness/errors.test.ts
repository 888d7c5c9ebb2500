import { anyOf, countTrigger, eventTimeTrigger, session, tumbling } from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';

const window = tumbling(10);

describe('a harness catches a change in place', () => {
  it.each([
    ['a field', { seen: { count: 0 } }, (state) => state.seen.count++],
    ['an array', [], (state) => state.push(1)],
    ['a Set', new Set(), (state) => state.add(1)],
    ['a Map', new Map([['a', 0]]), (state) => state.set('a', 1)],
    ['a Date', new Date(0), (state) => state.setTime(1)],
  ])('to %s', (_name, initial, change) => {
    const trigger = { initial, onElement: (state) => (change(state), { state }) };
    expect(() => createHarness({ window, trigger }).element('a')).toThrow('onElement changed its state in place');
  });

  it.each(['onEventTime', 'onProcessingTime', 'onMerge', 'onFire', 'onFlush', 'clear'])('in %s', (hook) => {
    const trigger = { initial: [], onElement: () => ({}), onMerge: () => ({}), [hook]: (list) => (list.push(1), {}) };
    const timeDomain = hook === 'onProcessingTime' ? 'processing' : 'event';
    const harness = createHarness({ window: session(5), trigger, timeDomain });
    expect(() => {
      harness.element('a');
      harness.clock(1);
      harness.element('b');
      harness.flush();
      harness.end();
    }).toThrow(`${hook} changed its state in place`);
  });

  it('by an evictor', () => {
    const harness = createHarness({ window, evictor: { evictBefore: (elements) => elements.reverse() } });
    harness.element('a', 1);
    harness.element('b', 2);
    expect(() => harness.watermark(9)).toThrowErrorMatchingInlineSnapshot(`
      [Error: evictBefore changed its elements in place, from [{ value: "a", timestamp: 1 }, { value: "b", timestamp: 2 }] to [{ value: "b", timestamp: 2 }, { value: "a", timestamp: 1 }]; return a new array of those to keep.

        time  input      watermark  windows and firings
        0     a@1                   [0, 10) takes a
        0     b@2                   [0, 10) takes b
      > 0     watermark  9          error]
    `);
  });
});

describe('a step that throws', () => {
  it('keeps the cause, and leaves the harness as it was', () => {
    const cause = new Error('not now');
    const onElement = (count, element) => {
      if (element === 'bad') throw cause;
      return { state: count + 1 };
    };
    const harness = createHarness({ window, trigger: { initial: 0, onElement } });
    harness.element('a', 1);
    expect(() => harness.element('bad', 11)).toThrow(expect.objectContaining({ cause }));
    expect(harness.state()).toBe(1);
  });
});

describe('a harness names the option, the value and the cure', () => {
  const processing = { window, timeDomain: 'processing' };
  const unmergeable = { name: 'mine', initial: 0, onElement: () => 'CONTINUE' };

  it.each([
    [undefined, 'options is undefined; pass an object with window, trigger,'],
    [{}, "window is undefined; pass one such as tumbling('1m')."],
    [{ window, triger: 1 }, 'triger is 1; remove it: the options here are window, trigger,'],
    [{ window, trigger: countTrigger }, 'trigger is the function countTrigger; pass one such as countTrigger(5)'],
    [{ window, evictor: {} }, 'evictor is {}; pass one such as countEvictor(100)'],
    [{ window, timeDomain: 'wall' }, 'timeDomain is "wall"; use "event" or "processing".'],
    [{ ...processing, trigger: eventTimeTrigger() }, 'trigger is "eventTimeTrigger"; processing-time windows have no'],
    [{ window: session(5), trigger: anyOf(unmergeable) }, 'trigger is "mine"; session windows merge'],
  ])('for options %#', (options, message) => {
    expect(() => createHarness(options)).toThrow(`createHarness: ${message}`);
  });

  it.each([
    [{ window }, (h) => h.element('a', 'soon'), 'harness.element: timestamp is "soon"; use whole milliseconds'],
    [{ window }, (h) => h.watermark(), 'harness.watermark: time is undefined; use whole milliseconds'],
    [{ window }, (h) => [h.watermark(5), h.watermark(4)], 'time is 4; pass the time to move to, 5 or later.'],
    [{ window }, (h) => [h.clock('2s'), h.clock('1s')], 'time is "1s"; pass the time to move to, 2s or later.'],
    [processing, (h) => h.element('a', 1), 'timestamp is 1; processing-time windows have no event time'],
    [processing, (h) => h.watermark(1), 'harness.watermark: time is 1; processing-time windows have no event time'],
    [{ window }, (h) => h.state(), 'harness.state: no window is open; feed an element first'],
    [{ window }, (h) => [h.element('a', 1), h.element('b', 11), h.state()], '[0, 10) and [10, 20) are open; read'],
  ])('for call %#', (options, call, message) => {
    expect(() => call(createHarness(options))).toThrow(message);
  });
});

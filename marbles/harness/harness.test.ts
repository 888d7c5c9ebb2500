import {
  countEvictor,
  countTrigger,
  defineTrigger,
  delayTrigger,
  deleteProcessingTimeTimer,
  eventTimeTrigger,
  globalWindow,
  purgingTrigger,
  registerEventTimeTimer,
  registerProcessingTimeTimer,
  session,
  sliding,
  tumbling,
} from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';

const window = tumbling(10);
const valuesOf = ({ emissions }) => emissions.map((pane) => pane.value);

/** Counts elements, and answers each with the timer commands that it carries. */
const obedient = defineTrigger({
  initial: 0,
  onElement: (count, timers) => ({ state: count + 1, timers }),
  onEventTime: () => 'FIRE',
  onMerge: (counts, { endsAt }) => ({
    state: counts.reduce((a, b) => a + b),
    timers: [registerEventTimeTimer(endsAt)],
  }),
});

describe('a harness', () => {
  it('gives the result, the panes and the state after each element', () => {
    const harness = createHarness({ window, trigger: countTrigger(2) });
    expect(harness.element('a', 1)).toEqual({ result: 'CONTINUE', emissions: [], dropped: [], evicted: [] });
    expect(harness.state()).toBe(1);
    const step = harness.element('b', 2);
    expect([step.result, valuesOf(step), harness.state()]).toEqual(['FIRE', [['a', 'b']], 0]);
  });

  it('moves the watermark only when told to, and reports drops', () => {
    const harness = createHarness({ window });
    harness.element('a', 1);
    expect(harness.element('b', '1h').emissions).toEqual([]);
    expect(harness.watermark(8).emissions).toEqual([]);
    expect(valuesOf(harness.watermark(9))).toEqual([['a']]);
    expect(harness.element('c', 2).dropped).toMatchObject([{ reason: 'late', element: 'c' }]);
    expect(valuesOf(harness.end())).toEqual([['b']]);
    expect(harness.windows()).toEqual([]);
  });

  it('lists each timer once, until it is deleted, has run or goes with its window', () => {
    const harness = createHarness({ window, trigger: obedient });
    const [event, processing] = [registerEventTimeTimer, registerProcessingTimeTimer];
    const timers = () => harness.timers().map(({ domain, time }) => `${domain} ${time}`);
    harness.element([]);
    expect(timers()).toEqual([]);
    harness.element([processing(5), processing(3), processing(4), event(9), event(5), event(5), event(50)]);
    expect(timers()).toEqual(['event 5', 'event 9', 'event 50', 'processing 3', 'processing 4', 'processing 5']);
    harness.element([deleteProcessingTimeTimer(4)]);
    expect(harness.watermark(5).result).toBe('FIRE');
    expect(harness.clock(3).result).toBe('CONTINUE');
    expect(timers()).toEqual(['event 9', 'event 50', 'processing 5']);
    harness.watermark(9);
    expect(timers()).toEqual([]);
  });

  it('keeps keys and windows apart', () => {
    const harness = createHarness({ window: sliding(10, 5), trigger: countTrigger(9), key: (user) => user });
    harness.element('ann', 7);
    harness.element('bob', 2);
    harness.element('ann', 3);
    expect(harness.windows().map(({ key, window, state }) => [key, window.start, state])).toEqual([
      ['bob', -5, 1],
      ['ann', -5, 1],
      ['ann', 0, 2],
      ['bob', 0, 1],
      ['ann', 5, 1],
    ]);
  });

  it('follows sessions that merge', () => {
    const harness = createHarness({ window: session(5), trigger: obedient });
    harness.element([registerProcessingTimeTimer(100)], 0);
    harness.element([], 8);
    const before = harness.windows();
    harness.element([], 4);
    expect(harness.windows()).toEqual([
      { key: undefined, window: { start: 0, end: 13 }, state: 3, timers: [{ domain: 'event', time: 12 }] },
    ]);
    expect(before.map(({ state }) => state)).toEqual([1, 1]);
  });

  it('runs processing-time windows on its clock', () => {
    const harness = createHarness({ window: tumbling('1m'), timeDomain: 'processing', trigger: delayTrigger('5s') });
    harness.clock('61s');
    harness.element('a');
    expect(harness.timers()).toEqual([{ domain: 'processing', time: 66_000 }]);
    expect(harness.clock(65_999).result).toBe('CONTINUE');
    expect(harness.clock('66s').emissions).toMatchObject([{ window: { start: 60_000 }, value: ['a'] }]);
  });

  it('keeps a window for its allowed lateness', () => {
    const harness = createHarness({ window, allowedLateness: 5, trigger: eventTimeTrigger() });
    harness.element('a', 1);
    harness.watermark(9);
    expect(harness.element('b', 2).emissions).toMatchObject([{ timing: 'late', value: ['a', 'b'] }]);
  });

  it('flushes, and sees the state start over', () => {
    const harness = createHarness({ window, trigger: countTrigger(5) });
    harness.element('a');
    expect(valuesOf(harness.flush())).toEqual([['a']]);
    expect(harness.state()).toBe(0);
  });

  it('sees a purged global window go', () => {
    const harness = createHarness({ window: globalWindow(), trigger: purgingTrigger(countTrigger(1)) });
    expect(harness.element('a').emissions).toMatchObject([{ isFinal: true }]);
    expect(harness.windows()).toEqual([]);
  });

  it('runs a trigger that is a class instance', () => {
    class Always {
      initial = null;
      answer = 'FIRE';
      onElement() {
        return this.answer;
      }
    }
    expect(createHarness({ window, trigger: new Always() }).element('a').result).toBe('FIRE');
  });

  it('tells what an evictor removed, and prints a timeline', () => {
    const harness = createHarness({ window, evictor: countEvictor(1) });
    harness.element('a', 1);
    harness.clock(4);
    harness.element('b');
    expect(harness.watermark(9)).toMatchObject({ evicted: ['a'], emissions: [{ value: ['b'] }] });
    expect(harness.element('c').evicted).toEqual([]);
    expect(harness.timeline()).toMatchInlineSnapshot(`
      "  time  input      watermark  windows and firings
        0     a@1                   [0, 10) takes a
        4     clock
        4     b@4                   [0, 10) takes b
        4     watermark  9          [0, 10) evicts a
                                    emit [0, 10) onTime final = b
                                    [0, 10) closes
        4     c@4        9          drop late c"
    `);
  });
});

import {
  anyOf,
  countOf,
  countTrigger,
  defineTrigger,
  eventTimeTrigger,
  registerEventTimeTimer,
  tumbling,
  windowByEventTime,
  withAggregate,
  withTrigger,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';

const hourlyCounts = (trigger) => (source, probe) =>
  source.pipe(
    windowByEventTime({ ...probe, window: tumbling('1h'), timestamp: (e) => e.time, key: (e) => e.letter }),
    withTrigger(trigger),
    withAggregate(countOf()),
  );

const fromTheFifthOn = defineTrigger({
  initial: 0,
  onElement: (count, _element, { window }) => ({
    state: count + 1,
    result: count + 1 >= 5 ? 'FIRE' : 'CONTINUE',
    timers: count === 0 ? [registerEventTimeTimer(window.end)] : [],
  }),
  onEventTime: (_count, time, { window }) => (time === window.end ? 'FIRE_AND_PURGE' : 'CONTINUE'),
});

// Each letter is a user. User b's event in the next hour is what ends the first.
describe('early figures for a busy user', () => {
  it('reports after every five events, and in full at the end', () => {
    // prettier-ignore
    expectPanes({
      frame: '1m',
      input:    'aaaaaaaaaaaa 49m b-|',
      expected: '----w----x-- 49m y-(z|)',
      where: {
        w: 'a [0, 1h) early = 5',
        x: 'a [0, 1h) early = 10',
        y: 'a [0, 1h) onTime final = 12',
        z: 'b [1h, 2h) onTime final = 1',
      },
      pipe: hourlyCounts(anyOf(countTrigger(5), eventTimeTrigger())),
    });
  });

  it('runs a custom trigger that fires from the fifth event on, and purges at a timer for window.end', () => {
    // prettier-ignore
    expectPanes({
      frame: '1m',
      input:    'aaaaaaa 54m b-|',
      expected: '----vwx 54m y-(z|)',
      where: {
        v: 'a [0, 1h) early = 5',
        w: 'a [0, 1h) early = 6',
        x: 'a [0, 1h) early = 7',
        y: 'a [0, 1h) onTime purged final = 7',
        z: 'b [1h, 2h) onTime purged final = 1',
      },
      pipe: hourlyCounts(fromTheFifthOn),
    });
  });
});

import {
  anyOf,
  closeOn,
  defineTrigger,
  eventTimeTrigger,
  session,
  windowByEventTime,
  withTrigger,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';

const isEnd = ({ type }) => type === 'logout' || type === 'checkout';

const sessions = (trigger, watermarks) => (source, probe, cold) =>
  source.pipe(
    windowByEventTime({
      ...probe,
      window: session('30m'),
      timestamp: (e) => e.time,
      watermarks: cold(watermarks, { w: 37 * 60_000 - 1 }),
    }),
    withTrigger(trigger),
  );

const purgeAtEitherEnd = defineTrigger({
  initial: null,
  onElement: (_state, element) => (isEnd(element) ? 'FIRE_AND_PURGE' : 'CONTINUE'),
  onEventTime: (_state, time, { window }) => (time === window.end - 1 ? 'FIRE_AND_PURGE' : 'CONTINUE'),
  onMerge: () => ({}),
});

describe.each(['logout', 'checkout'])('a session that a %s ends', (end) => {
  const values = (letter, time) => ({ type: letter === 'e' ? end : 'view', time });

  it('closes at once with closeOn, and the next view starts a new session', () => {
    const watermarks = '-------- 29m w';
    // prettier-ignore
    expectPanes({
      input:           'a----bec 29m --|',
      expected:        '------x- 29m y-|',
      frame: '1m',
      values,
      where: { x: '[0, 36m) early final = a b e', y: '[7m, 37m) onTime final = c' },
      pipe: sessions(anyOf(closeOn(isEnd), eventTimeTrigger()), watermarks),
    });
  });

  it('keeps its window under a custom trigger that only purges', () => {
    const watermarks = '-------- 29m w';
    // prettier-ignore
    expectPanes({
      input:           'a----bec 29m --|',
      expected:        '------x- 29m y-|',
      frame: '1m',
      values,
      where: { x: '[0, 36m) early purged = a b e', y: '[0, 37m) onTime purged final = c' },
      pipe: sessions(purgeAtEitherEnd, watermarks),
    });
  });
});

import { countEvictor, deltaEvictor, timeEvictor, tumbling, windowByEventTime, withEvictor } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';

// Each element is a number, and its own timestamp.
const values = (_letter, time) => time;
const distance = (a, b) => Math.abs(a - b);

describe('the three evictors', () => {
  it.each([
    ['countEvictor keeps the last to arrive', countEvictor(2), '6 9'],
    ['deltaEvictor removes a distance equal to the threshold', deltaEvictor(5, distance), '6 9'],
    ['timeEvictor removes only what is below the newest less the interval', timeEvictor(5), '4 6 9'],
  ])('%s', (_name, evictor, kept) => {
    // prettier-ignore
    expectPanes({
      input:    '-a-b-c-d-|',
      times:    ' 1 4 6 9',
      expected: '---------(x|)',
      values,
      where: { x: `[0, 10) = ${kept}` },
      pipe: (source, probe) =>
        source.pipe(windowByEventTime({ ...probe, window: tumbling(10), timestamp: (n) => n }), withEvictor(evictor)),
    });
  });

  it('evicting after the pane shows in the next one', () => {
    const watermarks = '---------w';
    // prettier-ignore
    expectPanes({
      input:           '-a-b-c-d---e-|',
      times:           ' 1 4 6 9   2',
      expected:        '---------x-y-|',
      values,
      where: { x: '[0, 10) onTime = 1 4 6 9', y: '[0, 10) late = 6 9 2' },
      pipe: (source, probe, cold) =>
        source.pipe(
          windowByEventTime({
            ...probe,
            window: tumbling(10),
            timestamp: (n) => n,
            watermarks: cold(watermarks, { w: 9 }),
            allowedLateness: 5,
          }),
          withEvictor(countEvictor(2, { when: 'after' })),
        ),
    });
  });
});

import { map } from 'rxjs';
import { countOf, sliding, toSeries, tumbling, windowByEventTime, withAggregate } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { it } from 'vitest';

const timestamp = ({ time }) => time;

it('a rolling count falls to zero when the elements stop', () => {
  expectPanes({
    input: '   a 999ms b',
    expected: '-a 998ms b 999ms b 999ms b 999ms b 999ms a 999ms z',
    where: { z: { count: 0 }, a: { count: 1 }, b: { count: 2 } },
    pipe: (source, probe) =>
      source.pipe(
        windowByEventTime({ window: sliding('5s', '1s'), timestamp, ...probe }),
        withAggregate(countOf()),
        toSeries({ fill: 0, every: 1 }),
        map(({ rows }) => ({ count: rows[0].values[0] })),
      ),
  });
});

it('a straggler is counted while its window is in view', () => {
  const counts = (...values) => ({ rows: [{ key: undefined, values }] });
  expectPanes({
    input: '   a--b--c--d--|',
    times: '   1  25 12 9',
    expected: '-x--y--z----|',
    dropped: ' ---------d',
    where: { x: counts(0, 1), y: counts(0, 1), z: counts(1, 1), d: 'late d' },
    pipe: (source, probe) =>
      source.pipe(
        windowByEventTime({ window: tumbling(10), timestamp, ...probe }),
        withAggregate(countOf()),
        toSeries({ last: 20, fill: 0, every: 1, scroll: false }),
      ),
  });
});

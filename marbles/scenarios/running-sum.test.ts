import { map } from 'rxjs';
import { defineTrigger, tumbling, windowByProcessingTime, withTrigger } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';

const everyElement = defineTrigger({ initial: null, onElement: () => 'FIRE' });

function parse(line) {
  const [key, amount] = line.split(',');
  return { key, amount: Number(amount) };
}

describe('a running sum per key', () => {
  it('gives the key, the start of the window and the sum so far, for every line', () => {
    // prettier-ignore
    expectPanes({
      frame: '1s',
      input:    '-pqr--s----|',
      expected: '-wxy--z----|',
      values: { p: 'a,1', q: 'b,5', r: 'a,2', s: 'a,4' },
      where: { w: ['a', 0, 1], x: ['b', 0, 5], y: ['a', 0, 3], z: ['a', 5000, 4] },
      pipe: (lines, probe) =>
        lines.pipe(
          map(parse),
          windowByProcessingTime({ ...probe, window: tumbling('5s'), key: (e) => e.key }),
          withTrigger(everyElement),
          map(({ key, window, value }) => [key, window.start, value.reduce((sum, e) => sum + e.amount, 0)]),
        ),
    });
  });
});

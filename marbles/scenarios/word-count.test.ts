import { identity } from 'rxjs';
import {
  countEvictor,
  countTrigger,
  sliding,
  sumOf,
  windowByProcessingTime,
  withAggregate,
  withEvictor,
  withTrigger,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';

const wordCount = (evictor) => ({
  frame: '1s',
  values: { w: { word: 'to', count: 1 } },
  pipe: (source, probe) =>
    source.pipe(
      windowByProcessingTime({ ...probe, window: sliding('15s', '10s'), key: (e) => e.word }),
      withTrigger(countTrigger(5)),
      evictor ? withEvictor(evictor) : identity,
      withAggregate(sumOf((e) => e.count)),
    ),
});

describe('word count over overlapping windows', () => {
  it('fires only the window that reaches five', () => {
    // prettier-ignore
    expectPanes({
      ...wordCount(),
      input:    '------www--ww-------------|',
      expected: '------------x-------------|',
      dropped:  '-------------------------u',
      where: { x: 'to [0, 15s) = 5', u: 'to [10s, 25s) unfired = 2' },
    });
  });

  it('fires both windows when all five words fall in their overlap', () => {
    // prettier-ignore
    expectPanes({
      ...wordCount(),
      input:    '----------wwwww-----------|',
      expected: '--------------(xy)--------|',
      where: { x: 'to [0, 15s) = 5', y: 'to [10s, 25s) = 5' },
    });
  });

  it('counts for each window apart, and keeps what has fired', () => {
    // prettier-ignore
    expectPanes({
      ...wordCount(),
      input:    '-----wwwwwwwwww-----------|',
      expected: '---------x----(yz)--------|',
      where: { x: 'to [0, 15s) = 5', y: 'to [0, 15s) = 10', z: 'to [10s, 25s) = 5' },
    });
  });

  it('sums only what countEvictor keeps', () => {
    // prettier-ignore
    expectPanes({
      ...wordCount(countEvictor(3)),
      input:    '------www--ww-------------|',
      expected: '------------x-------------|',
      dropped:  '-------------------------u',
      where: { x: 'to [0, 15s) = 3', u: 'to [10s, 25s) unfired = 2' },
    });
  });
});

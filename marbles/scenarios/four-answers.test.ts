import { asyncScheduler } from 'rxjs';
import { defineTrigger, tumbling, windowByProcessingTime, withTrigger } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';

const answers = ['CONTINUE', 'FIRE', 'PURGE', 'FIRE', 'FIRE_AND_PURGE', 'FIRE'];

describe('the four answers', () => {
  it('fire and purge the contents, leave the state alone, and end in one call of clear', () => {
    const cleared = [];
    const inTurn = defineTrigger({
      initial: 0,
      onElement: (turn) => ({ state: turn + 1, result: answers[turn] }),
      clear: (turn) => void cleared.push({ turn, at: asyncScheduler.now() }),
    });

    // prettier-ignore
    expectPanes({
      input:    '-123456-----|',
      expected: '--w-xyz-----|',
      where: { w: '[0, 10) = 1 2', x: '[0, 10) = 4', y: '[0, 10) purged = 4 5', z: '[0, 10) = 6' },
      pipe: (source, probe) =>
        source.pipe(windowByProcessingTime({ ...probe, window: tumbling(10) }), withTrigger(inTurn)),
    });

    expect(cleared).toEqual([{ turn: 6, at: 10 }]);
  });
});

import { map } from 'rxjs';
import {
  boundedOutOfOrderness,
  countEvictor,
  session,
  tumbling,
  windowByEventTime,
  windowByProcessingTime,
  withEvictor,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';

const windowed = (options) => (source, probe) =>
  source.pipe(windowByEventTime({ ...probe, window: tumbling(10), timestamp: (e) => e.time, ...options }));

function failureOf(test) {
  try {
    expectPanes(test);
  } catch (error) {
    return error;
  }
  throw new Error('The test passed.');
}

describe('a failure', () => {
  it('marks a pane that differs', () => {
    // prettier-ignore
    const { message } = failureOf({
      input:    '-a--b--c--|',
      times:    ' 7  12 2',
      expected: '----x-----(y|)',
      where: { x: '[0, 10) = a c', y: '[10, 20) = b' },
      pipe: windowed(),
    });
    expect(message).toMatchInlineSnapshot(`
      "expectPanes: the first difference is at time 4, with the watermark at 11.
        expected at 4: [0, 10) = a c
        received at 4: [0, 10) onTime final = a

        time  input  watermark  windows and firings
        1     a@7    6          [0, 10) takes a
        4     b@12   11         [10, 20) takes b
      >                         emit [0, 10) onTime final = a
                                [0, 10) closes
        7     c@2    11         drop late c
        10    |      Infinity   emit [10, 20) onTime final = b
                                [10, 20) closes
                                completion"
    `);
  });

  it('says what a missing pane waits for', () => {
    // prettier-ignore
    const { message } = failureOf({
      input:    '-a--b-----|',
      times:    ' 7  12',
      expected: '------x---(y|)',
      where: { x: '[0, 10) = a', y: '[10, 20) = b' },
      pipe: windowed({ watermark: boundedOutOfOrderness(5) }),
    });
    expect(message).toMatchInlineSnapshot(`
      "expectPanes: the first difference is at time 6, with the watermark at 6 and nothing due before 9.
        expected at 6: [0, 10) = a
        received at 10: [0, 10) onTime final = a

        time  input  watermark  windows and firings
        1     a@7    1          [0, 10) takes a
        4     b@12   6          [10, 20) takes b
      > 6            6          missing: [0, 10) = a
        10    |      Infinity   emit [0, 10) onTime final = a
                                emit [10, 20) onTime final = b
                                [0, 10) closes
                                [10, 20) closes
                                completion"
    `);
  });

  it('points at a drop that comes before the wrong pane', () => {
    // prettier-ignore
    const { message } = failureOf({
      input:    '-a--b--|',
      times:    ' 12 2',
      expected: '-------|',
      pipe: windowed(),
    });
    expect(message).toMatchInlineSnapshot(`
      "expectPanes: the first difference is at time 4, with the watermark at 11.
        expected no further drop
        received at 4: drop late b

        time  input  watermark  windows and firings
        1     a@12   11         [10, 20) takes a
      > 4     b@2    11         drop late b
        7     |      Infinity   emit [10, 20) onTime final = a
                                [10, 20) closes
                                completion"
    `);
  });

  it('shows keys, units, merges, evictions and timers, and only the fields that were expected', () => {
    // prettier-ignore
    const { message } = failureOf({
      input:    '-ab---',
      expected: '-----x',
      frame: '1s',
      where: { x: { count: 2 } },
      pipe: (source, probe) =>
        source.pipe(
          windowByProcessingTime({ ...probe, window: session('3s'), key: () => 'ann' }),
          withEvictor(countEvictor(1)),
        ),
    });
    expect(message).toMatchInlineSnapshot(`
      "expectPanes: the first difference is at time 5s.
        expected at 5s: { count: 2 }
        received at 5s: { count: 1 }

        time  input  watermark  windows and firings
        1s    a                 ann [1s, 4s) takes a
        2s    b                 ann [1s, 5s) grows from [1s, 4s)
                                ann [1s, 5s) takes b
        5s                      ann [1s, 5s) evicts a
      >                         emit ann [1s, 5s) onTime final = b
                                ann [1s, 5s) closes"
    `);
  });

  it('keeps an error as its cause, and asks for the probe', () => {
    const cause = new Error('no such user');
    const failure = failureOf({
      input: '-a|',
      expected: '--|',
      pipe: (source) =>
        source.pipe(
          map(() => {
            throw cause;
          }),
        ),
    });
    expect(failure.cause).toBe(cause);
    expect(failure.message).toMatchInlineSnapshot(`
      "expectPanes: the first difference is at time 1.
        expected at 2: completion
        received at 1: error: no such user

        time  input  watermark  windows and firings
      > 1     a                 error: no such user

      To see drops, windows and the watermark, spread probe into the window operator's options."
    `);
  });

  it('keeps to the lines around the difference', () => {
    const { message } = failureOf({
      input: 'a'.repeat(200),
      expected: '100ms x',
      where: { x: '[0, 1s) = a' },
      pipe: windowed({ window: tumbling('1s') }),
    });
    const table = message.split('\n').slice(5);
    expect(table).toHaveLength(43);
    expect(table[0]).toBe('  … 71 more lines');
    expect(table[31]).toMatch(/^> +missing: \[0, 1s\) = a$/);
    expect(table[42]).toBe('  … 89 more lines');
  });
});

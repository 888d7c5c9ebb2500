import { concat, NEVER, of, throwError } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { eventMachine, fold, opened, watermark } from '../testing/machine.js';
import { record } from '../testing/subscription.js';

// keyed/manners.test.ts has what it shares with the keyed operators.

const windows = (options?) =>
  lib.windowByEventTime({
    window: lib.tumbling(10),
    timestamp: (n) => n,
    watermark: lib.boundedOutOfOrderness(50),
    ...options,
  });

describe('withOrder', () => {
  it('breaks ties by thenBy', () => {
    const ordered = of('b', 'c', 'a').pipe(windows({ timestamp: () => 1 }), lib.withOrder({ thenBy: (text) => text }));
    expect(record(ordered).values).toEqual([['a', 'b', 'c']]);
  });

  it('gives a folding aggregate the elements in order, and the first of those with one id', () => {
    const text = lib.withAggregate(lib.folding('', (soFar, n) => soFar + n));
    expect(
      record(
        of(3, 4, 2, 1).pipe(
          windows(),
          lib.withDistinct((n) => n % 3),
          lib.withOrder(),
          text,
        ),
      ).values,
    ).toEqual(['123']);
  });

  it.each([
    ['an error of the source', throwError(() => 'broken')],
    ['an invalid element', of(NaN)],
  ])('under flushOnError, emits what waits before %s', (_name, ending) => {
    const dropped = [];
    const options = { flushOnError: true, onDropped: (drop) => dropped.push(drop) };
    const { values, errors } = record(concat(of(12, 2, 11, 1), ending).pipe(windows(options), lib.withOrder()));
    expect(values).toEqual([
      [1, 2],
      [11, 12],
    ]);
    expect(errors).toHaveLength(1);
    expect(dropped).toEqual([]);
  });

  describe('at an element whose gap is invalid', () => {
    const window = lib.session((n) => (n === 2 ? NaN : 5));
    const run = (options) => {
      const dropped = [];
      const onDropped = (drop) => dropped.push(drop);
      return { ...record(of(3, 2, 1, 100).pipe(windows({ window, onDropped, ...options }), lib.withOrder())), dropped };
    };

    it("goes on with onInvalid: 'drop'", () => {
      expect(run({ onInvalid: 'drop' })).toMatchObject({
        values: [[1, 3], [100]],
        dropped: [{ reason: 'invalid', element: 2 }],
      });
    });

    it('fails, and loses none of the others unreported', () => {
      const { values, errors, dropped } = run({ flushOnError: true });
      expect(errors).toMatchObject([{ message: expect.stringContaining('gap') }]);
      expect(values.flat().length + dropped.reduce((sum, { count = 0 }) => sum + count, 0)).toBe(3);
    });
  });

  it.each([
    [
      windows({ allowedLateness: 5 }),
      "allowedLateness is 5; a late element cannot be put in order, so remove it, and add as much to the watermark's bound",
    ],
    [windows({ flushOn: NEVER }), 'flushOn would miss the elements that wait for their turn; remove it'],
    [lib.windowByProcessingTime({ window: lib.tumbling(10) }), 'so remove this, or use windowByEventTime'],
  ])('refuses windows that it cannot order, %#', (before, message) => {
    expect(() => NEVER.pipe(before, lib.withOrder())).toThrow(message);
  });

  it('refuses bad options, and a wrong place in the pipe', () => {
    expect(() => lib.withOrder({ thenBy: 'id' })).toThrow('withOrder: thenBy is "id"');
    expect(() => lib.withOrder((n) => n)).toThrow(/^withOrder: options is .*thenBy/);
    expect(() => windows({ order: true })).toThrow('withOrder');
    expect(() => eventMachine({ window: lib.tumbling(10), order: 'time' })).toThrow('order is "time"');
    expect(() => NEVER.pipe(windows(), lib.withAggregate(lib.countOf()), lib.withOrder())).toThrow('move it before');
  });

  it('opens a snapshot from before it was added, but its own waiting elements are a mismatch without it', () => {
    const [plain, ordered] = [undefined, true].map((order) => eventMachine({ window: lib.tumbling(10), order }));
    const textOf = (machine) => lib.encodeSnapshot(machine, fold(machine, [1]).state);
    expect(fold(ordered, [3, 2, watermark(9)], opened(ordered, textOf(plain))).values).toEqual([[1, 2, 3]]);
    expect(lib.decodeSnapshot(plain, textOf(ordered)).left).toMatchObject({ reason: 'mismatch' });
  });
});

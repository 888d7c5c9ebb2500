import { runInNewContext } from 'node:vm';
import { describe, expect, it, vi } from 'vitest';
import { bounds, element, end, eventMachine, fold, reloaded, thrownBy, watermark } from '../../testing/machine.js';
import { boundedOutOfOrderness, encodeSnapshot, session, tumbling } from '../index.js';

const AT = Date.UTC(2024, 1, 29, 12, 30, 45, 123);
const machine = (options) => eventMachine({ window: tumbling(1), watermark: boundedOutOfOrderness(0), ...options });
const timeOf = (at) => fold(machine(), [{ at }, end]).panes[0].window.start;

describe('timestamps', () => {
  it.each([
    AT,
    AT + 0.9,
    BigInt(AT),
    `${AT}`,
    ` ${AT}.75\r\n`,
    `+${AT}`,
    new Date(AT),
    runInNewContext(`new Date(${AT})`),
    '2024-02-29T12:30:45.123Z',
    '2024-02-29 12:30:45.123Z',
    '2024-02-29  12:30:45.123 UTC',
    '2024-02-29t12:30:45.123z',
    '2024-02-29T13:30:45.123+01',
    '2024-02-29T13:30:45.123+0100',
    '2024-02-29 13:30:45.123 +01:00',
    '2024-02-29T07:00:45.123-05:30',
    '2024-03-01T00:30:45.123+12:00',
    '2024-02-29T12:30:45.123999999Z',
    '2024-02-29T12:30:45,123Z',
    '20240229T123045.123Z',
    '+002024-02-29T12:30:45.123Z',
    '\uFEFF2024-02-29T12:30:45.123Z ',
  ])('%s is the same time as the others', (at) => {
    expect(timeOf(at)).toBe(AT);
  });

  it.each([
    ['2024-02-29T12:30Z', AT - 45_123],
    ['2024-02-29T12:30:45Z', AT - 123],
    ['2024-02-29T12:30:45.1Z', AT - 23],
    ['0099-01-01T00:00Z', -59042995200000],
    [-0.5, -1],
    ['-5', -5],
    [-0, 0],
    [8.64e15, 8.64e15],
    [-8_640_000_000_000_000n, -8.64e15],
  ])('%s is %d', (at, time) => {
    expect(timeOf(at)).toBe(time);
  });

  it("do not depend on the host's zone", () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const time = timeOf('2024-02-29T12:30:45.123Z');
    vi.unstubAllEnvs();
    expect(time).toBe(AT);
  });

  const NO_TIME = 'give epoch milliseconds';
  const invalid = [
    ['2024-02-29T12:30:45', '"2024-02-29T12:30:45"', 'no time zone it is ambiguous'],
    ['2024-02-29', '"2024-02-29"', 'no time zone it is ambiguous'],
    [NaN, 'NaN', NO_TIME],
    [null, 'null', NO_TIME],
    [undefined, 'undefined', NO_TIME],
    [true, 'true', NO_TIME],
    ['', '""', NO_TIME],
    [' ', '" "', NO_TIME],
    [[5], '[5]', NO_TIME],
    [new Date(NaN), 'Invalid Date', NO_TIME],
    ...[
      '2024-02-30T00:00:00Z',
      '2023-02-29T00:00Z',
      '2024-13-01T00:00Z',
      '2024-01-01T25:00Z',
      '2024-01-01T00:00+25',
      '2024-01-01Z',
    ]
      .concat(['01/02/2024', '1.7E+12', '1,709,209', '0x10', 'x5', 'on 2024-02-29T12:30Z', '2024-02-29T12:30Z or so'])
      .map((text) => [text, `"${text}"`, NO_TIME]),
    [Infinity, 'Infinity', 'out of range'],
    [8.64e15 + 1, '8640000000000001', 'out of range'],
    [1709209845123456789n, '1709209845123456789n', 'out of range'],
  ];

  it.each(invalid)('%s is an error that shows the value', (at, shown, cure) => {
    const { name, message } = thrownBy(() => timeOf(at));
    expect(name).toBe('InvalidElementError');
    for (const part of [`createWindowMachine: an element's timestamp is ${shown}; `, cure, "onInvalid: 'drop'"])
      expect(message).toContain(part);
  });

  it.each(invalid)("%s is reported under onInvalid: 'drop', and touches nothing", (at) => {
    const lenient = machine({ onInvalid: 'drop' });
    const { state } = fold(lenient, [5]);
    const step = lenient.step(state, element({ at }));
    expect(step.dropped).toEqual([{ reason: 'invalid', element: { at }, watermark: 4 }]);
    expect(encodeSnapshot(lenient, step.state)).toBe(encodeSnapshot(lenient, state));
  });

  it("a callback's own error is not an invalid element", () => {
    expect(() => fold(machine({ onInvalid: 'drop' }), [null])).toThrow(TypeError);
  });

  it('a watermark is read as a timestamp is, and may lie beyond every date', () => {
    for (const time of [new Date(AT), '2024-02-29 12:30:45.123Z', AT + 0.5, Number.MAX_SAFE_INTEGER, Infinity]) {
      expect(fold(machine(), [AT, watermark(time)]).values).toEqual([[AT]]);
    }
    expect(() => fold(machine(), [watermark(NaN)])).toThrow('step: a watermark is NaN; give epoch milliseconds');
  });
});

describe('keys', () => {
  it('compare as in Map, through a snapshot too', () => {
    const keys = ['__proto__', 'constructor', NaN, null, undefined, 1, '1', 1n, true, '', 0];
    const keyed = machine({ window: tumbling(10) });
    const { state } = fold(
      keyed,
      keys.map((key) => ({ key, at: 1 })),
    );
    const again = keys.map((key) => ({ key: key === 0 ? -0 : key, at: 2 }));
    const { panes } = fold(keyed, [...again, end], reloaded(keyed, state));
    expect(panes.map((pane) => [pane.key, pane.count])).toEqual(keys.map((key) => [key, 2]));
  });

  it.each([
    [{ id: 1 }, '{"id":1}'],
    [[1], '[1]'],
    [Math.abs, 'the function abs'],
  ])('%o is refused, and moves no watermark', (key, shown) => {
    expect(() => fold(machine(), [{ key, at: 9 }])).toThrow(`an element's key is ${shown}; return a primitive`);
    const { dropped, panes } = fold(machine({ onInvalid: 'drop' }), [{ key, at: 9 }, 1, end]);
    expect(dropped).toEqual([{ reason: 'invalid', element: { key, at: 9 }, watermark: -Infinity }]);
    expect(bounds(panes)).toEqual([[1, 2]]);
  });
});

describe('a gap for each element', () => {
  const window = session(({ gap }) => gap);

  it.each([0, -1, NaN, Infinity, null, undefined, 'soon'])('of %s is refused, and moves no watermark', (gap) => {
    expect(() => fold(machine({ window }), [{ gap, at: 9 }])).toThrow(
      /^session: an element's gap is .+; return a positive duration/,
    );
    const { dropped, panes } = fold(machine({ window, onInvalid: 'drop' }), [{ gap, at: 9 }, { gap: 1, at: 1 }, end]);
    expect([dropped.map((drop) => drop.reason), bounds(panes)]).toEqual([['invalid'], [[1, 2]]]);
  });

  it('may be text, and a fraction is rounded up', () => {
    const { panes } = fold(machine({ window }), [{ gap: 0.2, at: 0 }, { gap: '1s', at: 5 }, end]);
    expect(bounds(panes)).toEqual([
      [0, 1],
      [5, 1005],
    ]);
  });
});

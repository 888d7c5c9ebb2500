import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../testing/arbitraries.js';
import { formatTime, MAX_TIME, parseTime, toDurationArgument } from './model/time.js';

test.each([
  ['5s', 5000, '5s'],
  ['5 s', 5000, '5s'],
  [' 5 Seconds ', 5000, '5s'],
  ['5000', 5000, 5000],
  ['1.1s', 1100, '1.1s'],
  ['2 min', 120_000, '2m'],
  ['1m 30s', 90_000, 90_000],
  ['-2s', -2000, '-2s'],
])('%j is %d ms, and %j in code', (typed, millis, argument) => {
  expect(parseTime(typed)).toBe(millis);
  expect(toDurationArgument(typed)).toBe(argument);
});

test.each(['', 'soon', '5M', '5 weeks', '5s!', '1.2.3s', '0x10', '1e999'])('%j is no time, and passes on', (typed) => {
  expect(parseTime(typed)).toBeUndefined();
  expect(toDurationArgument(typed)).toBe(typed);
});

test('every time on the plane reads back as it was written', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: MAX_TIME }), (time) => parseTime(formatTime(time)) === time),
    runs(100),
  );
  expect([0, 250, 11_999, 5_400_000, -1].map(formatTime)).toEqual(['0', '250ms', '11.999s', '1h 30m', '−1ms']);
});

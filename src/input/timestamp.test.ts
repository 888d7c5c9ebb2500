import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { thrownBy } from '../../testing/machine.js';
import { isInvalidElement } from './invalid-element.js';
import { readTime, toTimestamp } from './timestamp.js';

const AT = Date.UTC(2025, 2, 3, 9);
const SECONDS = AT / 1000;
const refusalOf = (value) => thrownBy(() => toTimestamp('test', value)).message;

/** Stands in for a date library's object, whose members are on its prototype. */
const instance = (name, members) => Object.create({ constructor: { name }, ...members });
const temporal = (type, text, members) =>
  instance(type, { [Symbol.toStringTag]: `Temporal.${type}`, toJSON: () => text, ...members });

describe('objects', () => {
  const time = AT + 999;
  const nanos = 999_999_999;

  it.each([
    ['Temporal', temporal('Instant', '', { epochMilliseconds: time })],
    ['Luxon', instance('DateTime', { toJSDate: () => new Date(time), toMillis: () => time })],
    ['Day.js', instance('M', { toDate: () => new Date(time) })],
    ['Moment', instance('Moment', { toDate: () => new Date(time), seconds: () => 0 })],
    ['js-joda', instance('Instant', { toJSON: () => '2025-03-03T09:00:00.999Z' })],
    ['anything with toMillis', { toMillis: () => time }],
    ['Firestore, whose toDate rounds', { seconds: SECONDS, nanoseconds: nanos, toDate: () => new Date(time + 1) }],
    ["Firestore's server library, or its JSON", { _seconds: SECONDS, _nanoseconds: nanos }],
    ['protobuf', { seconds: SECONDS, nanos }],
    ['protobuf with a bigint', { seconds: BigInt(SECONDS), nanos }],
    ['protobuf with digits', { seconds: `${SECONDS}`, nanos }],
    ['protobuf with a Long', { seconds: { low: SECONDS, high: 0, unsigned: false }, nanos }],
  ])('a time from %s is read', (_name, value) => {
    expect(readTime(value)).toBe(time);
  });

  it.each([
    [{ seconds: SECONDS }, AT],
    [{ seconds: SECONDS, microseconds: 250_999 }, AT + 250],
    [{ seconds: SECONDS, millis: 250 }, AT + 250],
    [{ seconds: -1, nanos: 500_000_000 }, -500],
    [{ seconds: { low: -1, high: -1 } }, -1000],
    [{ seconds: { low: -(2 ** 31), high: 0 } }, 2 ** 31 * 1000],
  ])('%j is %d', (value, expected) => {
    expect(readTime(value)).toBe(expected);
  });

  it.each([
    [temporal('Duration', 'PT5S', { seconds: 5, nanoseconds: 0 }), 'an object of type Temporal.Duration ("PT5S")'],
    [instance('Duration', { toMillis: () => 5000, toJSON: () => 'PT5S' }), 'an object of type Duration ("PT5S")'],
    [instance('Moment', { toDate: () => new Date(NaN), toJSON: () => null }), 'an object of type Moment (invalid)'],
    [Promise.resolve(5), '{}; that is a Promise'],
    [instance('CalendarDate', { toDate: (zone) => new Date(zone ?? 0) }), '{}'],

    ...[
      { minutes: 1, seconds: 5 },
      { hours: 9, seconds: 30 },
      { days: 1, seconds: 30, microseconds: 0 },
      { seconds: 5, usec: 30 },
      { seconds: 5, microseconds: 1e6 },
      { seconds: null },
      { seconds: '' },
      { seconds: [5] },
      { seconds: 5, nanos: 1e9 },
      { seconds: 5, nanos: -1 },
    ].map((value) => [value, JSON.stringify(value)]),
  ])('what is no time is shown as what it is (%#)', (value, shown) => {
    expect(refusalOf(value)).toContain(`timestamp is ${shown}; give epoch milliseconds`);
  });

  it('one with no zone stays ambiguous', () => {
    expect(refusalOf(temporal('PlainDateTime', '2025-03-03T09:00:00'))).toContain(
      `type Temporal.PlainDateTime ("2025-03-03T09:00:00"); with no time zone it is ambiguous; give it one, as toZonedDateTime('UTC') does`,
    );
  });
});

describe('text', () => {
  it.each([
    'Mon, 03 Mar 2025 09:00:00 GMT',
    'Mon, 3 Mar 2025 10:00:00 +0100 (CET)',
    '3 MAR 2025 09:00 UT',
    'Mon Mar 03 2025 04:00:00 GMT-0500 (Eastern Standard Time)',
    '03/Mar/2025:10:00:00 +0100',
    '3 March 2025 09:00:00 GMT',
    'Mar 3, 2025 09:00:00 GMT',
    'Monday, March 3rd, 2025 at 9:00 UTC',
    'Mar 3, 2025, 9:00:00\u202fAM UTC',
    'March 3, 2025 6:00 pm +09:00',
    '2025-03-03 12:00 AM -0900',
    '2025/3/3 9:00 +0000',
    '2025-3-3 1:00 -08:00',
    '2025-03-03T10:00+01:00[Europe/Paris]',
    '2025-03-03T10:00:00+01:00[Europe/Paris][u-ca=gregory]',
    '2025-03-03T09:00Z[UTC]',
    '2025-03-03 09:00:00 +0000 UTC',
    '2025-03-03 12:00:00 +0300 +03',
    '2025-03-03 10:00:00.000000001 +0100 CET m=+0.000012',
    '2025-03-03 14:30 UTC+05:30',
    '2025/03/03 09:00:00 +0000',
    '2025.3.3 18:00 +09:00',
    '2025-03-03\u00a004:00\u221205:00',
  ])('%s is read', (text) => {
    expect(readTime(text)).toBe(AT);
  });

  it.each([
    'Tue, 03 Mar 2025 09:00:00 GMT',
    '30 Feb 2025 09:00:00 GMT',
    '03 Anf 2025 09:00:00 GMT',
    '03 Marble 2025 09:00:00 GMT',
    'Tuesday, 3 March 2025 09:00 GMT',
    '2025-03-03 13:00 PM UTC',
    'Mon, 03 Mar 25 09:00:00 GMT',
    'Mon, 03 Mar 2025 09:00:00 CST',
    '2025-03-03T10:00[Europe/Paris]',
    '2025-03-03 09:00:00 UTC +01',
    '2025-03-03 09:00:00 GMT+1',
    '2025-03-03 09:00:00+00 BC',
    '2025-03-03 09:00:00 +0000 PM',
    '2025-02-30T09:00',
    '2025-02-30',
  ])('%s is refused, with no cure that would fail', (text) => {
    expect(readTime(text)).toMatch(/^give epoch milliseconds/);
  });

  it.each(['03/04/2025 09:00Z', '3.4.2025 09:00 +01:00'])('%s is refused as ambiguous', (text) => {
    expect(refusalOf(text)).toContain(
      'day and month could be either way round; give epoch milliseconds, or put the year first',
    );
  });

  it('a date alone is given a cure that works', () => {
    const [, example] = /add a time and a zone, as in (\S+),/.exec(refusalOf('2025-03-03'));
    expect(readTime(example)).toBe(Date.UTC(2025, 2, 3));
  });

  it('a million hostile characters are refused', () => {
    const starts = ['', 'Mon,', '2025-03-03', '2025-03-03T09:00:00.', '2025-03-03T09:00Z', '2025-03-03 09:00+01 '];
    for (const start of starts) {
      for (const filler of [' ', 'T ', '1', '[a]', '[', ' (']) {
        expect(refusalOf(`${start}${filler.repeat(1e6 / filler.length)}!`).length).toBeLessThan(250);
      }
    }
  });
});

describe('fuzzing', () => {
  const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
  const two = (number) => String(number).padStart(2, '0');

  /** One instant, in each form that is read. */
  const written = fc
    .tuple(fc.integer({ min: -3e10, max: 25e10 }), fc.integer({ min: -56, max: 56 }), fc.nat(6))
    .map(([seconds, quarters, form]) => {
      const local = new Date((seconds + quarters * 900) * 1000);
      const [date, clock] = local.toISOString().slice(0, 19).split('T');
      const [weekday, day, month, year] = local.toUTCString().split(/,? /);
      const zone = `${quarters < 0 ? '-' : '+'}${two(Math.abs(quarters) >> 2)}:${two((Math.abs(quarters) % 4) * 15)}`;
      const short = zone.replace(':', '');
      const forms = [
        `${date}T${clock}${zone}`,
        `${date}T${clock}${zone}[Some/Place]`,
        `${date} ${clock} ${short} ZONE`,
        `${weekday}, ${day} ${month} ${year} ${clock} ${short}`,
        `${weekday} ${month} ${day} ${year} ${clock} GMT${short} (Local Time)`,
        `${day}/${month}/${year}:${clock} ${short}`,
        new Date(seconds * 1000).toUTCString(),
      ];
      return { text: forms[form], time: seconds * 1000 };
    });

  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...'0123456789 :-+.TZ[(/x\n'));
  const damaged = fc.tuple(written, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([{ text }, edits]) =>
    edits.reduce((sofar, [place, cut, added]) => {
      const at = place % sofar.length;
      return sofar.slice(0, at) + added + sofar.slice(at + cut);
    }, text),
  );

  /** The digits of the time at this offset, in the orders that the forms use. */
  function spellings(time, minutes) {
    const [, year, month, day, clock] = /(\d+)-(..)-(..)T(.{5})/.exec(new Date(time + minutes * 60_000).toISOString());
    const name = MONTHS[month - 1];
    const dates = [day, Number(day)].flatMap((d) => [
      year + month + d,
      `${year}${Number(month)}${d}`,
      d + name + year,
      name + d + year,
    ]);
    return dates.flatMap((date) => [clock, clock.replace(/^0/, '')].map((each) => date + each.replace(':', '')));
  }

  it('every form gives back its instant', () => {
    fc.assert(
      fc.property(written, ({ text, time }) => readTime(text) === time),
      runs(2000),
    );
  });

  it('damaged text is refused with a cure that works, or read as the time that it now spells', () => {
    fc.assert(
      fc.property(damaged, (text) => {
        const time = readTime(text);
        if (typeof time === 'string') {
          if (time.endsWith('add Z or an offset')) expect(readTime(`${text}Z`)).toBeTypeOf('number');
          return;
        }
        const [, sign, hours = 0, minutes = 0] =
          /\d\d:?\d\d[\s.,\dGMT:]*?([+-])(\d\d):?(\d\d)?/.exec(text.slice(9)) ?? [];
        const offset = (sign === '-' ? -1 : 1) * (hours * 60 + Number(minutes));
        const bare = text.replace(/[\s:/T.-]/g, '');
        const isEndOfDay = /24:?00/.test(text);
        expect(isEndOfDay || spellings(time, offset).some((spelling) => bare.includes(spelling))).toBe(true);
      }),
      runs(5000),
    );
  });

  it('any value at all is a whole time in range, or an invalid element', () => {
    const key = fc.constantFrom('seconds', 'nanos', '_nanoseconds', 'low', 'high', 'toJSON', 'constructor', 'toString');
    const anything = fc.anything({ key, withBigInt: true, withDate: true, withMap: true, withNullPrototype: true });
    fc.assert(
      fc.property(anything, (value) => {
        try {
          const time = toTimestamp('test', value);
          return Number.isInteger(time) && Math.abs(time) <= 8.64e15;
        } catch (error) {
          return isInvalidElement(error);
        }
      }),
      runs(3000),
    );
  });
});

import { Temporal } from 'temporal-polyfill';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { calendar } from './calendar.js';

const HOUR = 3_600_000;
const windowAt = (assigner, time) => assigner.assign(null, new Date(time).getTime())[0];
const iso = ({ start, end }) => [start, end].map((time) => new Date(time).toISOString().replace(':00.000', ''));

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

it.each([
  ['Europe/Berlin', '2024-03-31T12:00Z', 23],
  ['Europe/Berlin', '2024-10-27T12:00Z', 25],
  ['America/Havana', '2024-03-10T12:00Z', 23],
  ['America/Havana', '2024-11-03T12:00Z', 25],
  ['Australia/Lord_Howe', '2024-04-07T00:00Z', 24.5],
])('in %s the day around %s lasts %d hours', (timeZone, time, hours) => {
  const { start, end } = windowAt(calendar('day', { timeZone }), time);
  expect((end - start) / HOUR).toBe(hours);
});

// Each zone with a change of its clocks: midnight skipped or repeated, half an hour, a whole day, back across midnight.
const CHANGES = [
  ['UTC', '2024-03-01'],
  ['Europe/Berlin', '2024-03-31'],
  ['America/Los_Angeles', '2024-11-03'],
  ['America/Havana', '2020-11-01'],
  ['America/Havana', '2024-03-10'],
  ['Australia/Lord_Howe', '2024-10-06'],
  ['Atlantic/Azores', '2024-10-27'],
  ['America/Santiago', '2024-04-07'],
  ['Asia/Kathmandu', '1986-01-01'],
  ['Pacific/Apia', '2011-12-30'],
  ['America/St_Johns', '2009-11-01'],
  ['America/Toronto', '1919-03-31'],
];

describe.each(['UTC', 'America/Los_Angeles'])('on a host in %s', (host) => {
  it.each(CHANGES)('bounds in %s around %s agree with a walk through its dates', (timeZone, date) => {
    vi.stubEnv('TZ', host);
    const format = new Intl.DateTimeFormat('en-CA', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
    const monday = (day) => Math.floor((Date.parse(day) / (24 * HOUR) + 3) / 7);
    const labels = { day: (day) => day, week: monday, month: (day) => day.slice(0, 7), year: (day) => day.slice(0, 4) };
    const times = Array.from({ length: 4 * 24 * 4 }, (_, index) => Date.parse(date) - 48 * HOUR + (index * HOUR) / 4);
    const days = times.map((time) => format.format(time));
    for (const [unit, label] of Object.entries(labels)) {
      const assigner = calendar(unit, { timeZone });
      // A unit starts when its label is first reached, even if the clocks then go back into the one before.
      let reached = label(days[0]);
      let current = windowAt(assigner, times[0]);
      times.forEach((time, index) => {
        const isNew = label(days[index]) > reached;
        if (isNew) {
          reached = label(days[index]);
          expect(current.end).toBe(time);
          current = { start: time, end: windowAt(assigner, time).end };
        }
        if (isNew || (unit === 'day' && index % 3 === 0)) expect(windowAt(assigner, time)).toEqual(current);
      });
      expect(current.end).toBeGreaterThan(times.at(-1));
      expect(
        [current.start - 1, current.start, current.end - 1, current.end].map(
          (time) => label(format.format(time)) === reached,
        ),
      ).toEqual([false, true, true, false]);
    }
  });
});

it('a week starts on Monday, or on the day given by name or number', () => {
  const start = (weekStartsOn) =>
    new Date(windowAt(calendar('week', { timeZone: 'UTC', weekStartsOn }), '2024-05-15T00:00Z').start).getUTCDate();
  expect([undefined, 0, 7, 6, ' Sunday '].map(start)).toEqual([13, 12, 12, 11, 12]);
  expect(['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'].map(start)).toEqual([
    13, 14, 15, 9, 10, 11,
  ]);
});

it('months and years have their true lengths, and offsets their seconds', () => {
  expect(iso(windowAt(calendar('month', { timeZone: ' asia/tokyo ' }), '2024-02-29T14:59Z'))).toEqual([
    '2024-01-31T15:00Z',
    '2024-02-29T15:00Z',
  ]);
  expect(iso(windowAt(calendar('year', { timeZone: 'UTC' }), '0050-06-01T00:00Z'))).toEqual([
    '0050-01-01T00:00Z',
    '0051-01-01T00:00Z',
  ]);
  expect(iso(windowAt(calendar('day', { timeZone: 'Africa/Monrovia' }), '1970-06-01T12:00Z'))[0]).toBe(
    '1970-06-01T00:44:30.000Z',
  );
});

it("the zone is the host's unless one is given", () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  expect(calendar('day').name).toBe(calendar('day', { timeZone }).name);
});

it.each([':/etc/localtime', 'UTC0', 'JST-9', 'UTC+3', 'GMT+3', '', 'No/Where'])(
  "under TZ=%s a day is the host's own",
  (zone) => {
    vi.stubEnv('TZ', zone);
    const { start, end } = windowAt(calendar('day'), new Date(2025, 2, 3, 23, 30));
    expect([start, end]).toEqual([new Date(2025, 2, 3).getTime(), new Date(2025, 2, 4).getTime()]);
  },
);

it('snapshots can tell apart two zones that have no name', () => {
  const nameUnder = (zone) => (vi.stubEnv('TZ', zone), calendar('day').name);
  expect(nameUnder('JST-9')).not.toBe(nameUnder('UTC0'));
});

it('a window that Date cannot hold makes its element invalid', () => {
  expect(() => windowAt(calendar('year', { timeZone: 'UTC' }), 8.64e15)).toThrow(
    "calendar: an element's timestamp is 8640000000000000; keep its year",
  );
  expect(windowAt(calendar('day', { timeZone: 'UTC' }), -8.64e15).start).toBe(-8.64e15);
});

describe('against Temporal', () => {
  const MINUTE = 60_000;
  const SHAPES = [
    ['hour', {}],
    ['hour', { startsAt: '00:30' }],
    ['hour', { every: 2 }],
    ['hour', { every: 8, startsAt: '06:00' }],
    ['day', { startsAt: '17:00' }],
    ['day', { startsAt: '02:30' }],
    ['day', { startsAt: '23:30' }],
    ['week', { startsAt: '00:15' }],
    ['month', { startsAt: '01:30' }],
    ['quarter', {}],
    ['quarter', { startsAt: '17:00' }],
    ['year', { startsAt: '06:00' }],
  ];

  /** A number that grows with the unit that a wall clock is in. */
  function numberOf(unit, every, { year, month, hour, epochDay }) {
    const months = year * 12 + month - 1;
    const numbers = { hour: (epochDay * 24 + hour) / every, day: epochDay, week: (epochDay + 3) / 7 };
    return Math.floor({ ...numbers, month: months, quarter: months / 3, year }[unit]);
  }

  it.each([
    ...CHANGES,
    ['Europe/Berlin', '2024-10-27'],
    ['Australia/Lord_Howe', '2024-04-07'],
    ['Australia/Adelaide', '2024-04-07'],
    ['Pacific/Chatham', '2024-09-29'],
    ['Pacific/Chatham', '2024-04-07'],
    ['Antarctica/Troll', '2024-10-27'],
    ['Asia/Kolkata', '2025-01-01'],
    ['America/Asuncion', '2023-10-01'],
  ])('windows in %s around %s start where its wall clock says', (timeZone, date) => {
    const times = Array.from({ length: 4 * 56 }, (_, index) => Date.parse(date) - 24 * HOUR + index * 15 * MINUTE);
    const clocks = times.map((time) =>
      Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(timeZone).toPlainDateTime(),
    );
    for (const [unit, options] of SHAPES) {
      const { every = 1, startsAt = '00:00' } = options;
      const [hours, minutes] = startsAt.split(':').map(Number);
      const expected = [];
      let reached;
      clocks.forEach((clock, index) => {
        const { year, month, day, hour, minute } = clock.subtract({ hours, minutes });
        const number = numberOf(unit, every, {
          year,
          month,
          hour,
          epochDay: Date.UTC(year, month - 1, day) / (24 * HOUR),
        });
        if (index && (number > reached || (unit === 'hour' && every === 1 && minute === 0)))
          expected.push(times[index]);
        reached = Math.max(number, reached ?? number);
      });

      const assigner = calendar(unit, { ...options, timeZone });
      // An assigner remembers its last windows, so another is asked from each one's other end.
      const backwards = calendar(unit, { ...options, timeZone });
      const found = [];
      for (let window = windowAt(assigner, times[0]); window.end <= times.at(-1);) {
        expect(windowAt(backwards, window.end - 1)).toEqual(window);
        found.push(window.end);
        window = windowAt(assigner, window.end);
        expect(window.start).toBe(found.at(-1));
      }
      expect(found, assigner.name).toEqual(expected);
    }
  });
});

it('a quarter is three months', () => {
  expect(iso(windowAt(calendar('quarter', { timeZone: 'Europe/Berlin' }), '2024-11-15T00:00Z'))).toEqual([
    '2024-09-30T22:00Z',
    '2024-12-31T23:00Z',
  ]);
});

it.each(['17:00', ' 17:00:00 ', '17.00', '17h00', '17h', '1700', '17', '5pm', '5:00\u202fP.M.', '１７：００'])(
  'startsAt may be written %j',
  (startsAt) => {
    expect(calendar('day', { timeZone: 'UTC', startsAt }).name).toBe('calendar(day, utc, starts at 17:00:00)');
  },
);

it('the names that snapshots hold gain nothing from a default', () => {
  const options = { timeZone: 'Europe/Berlin', startsAt: '12 am' };
  expect(calendar('day', options).name).toBe('calendar(day, europe/berlin)');
  expect(calendar('week', options).name).toBe('calendar(week, europe/berlin, from monday)');
  expect(calendar('hour', { ...options, every: 1 }).name).toBe('calendar(hour, europe/berlin)');
  expect(calendar('hour', { ...options, every: 6 }).name).toBe('calendar(hour, europe/berlin, every 6)');
});

it.each([
  ['minute', {}, `unit is "minute"; use tumbling('1m')`],
  ['seconds', {}, `use tumbling('1s')`],
  ['hour', { every: 5 }, 'every is 5; use 1 or 2 or 3 or 4 or 6 or 8 or 12 or 24'],
  ['day', { every: 2 }, "every is 2; remove it, or use the unit 'hour'"],
  ...['24:00', '17:60', '17.5', '13 pm', '17:00Z', '', 17].map((startsAt) => [
    'day',
    { startsAt },
    'use a local time from',
  ]),
])('calendar(%j, %j) is refused', (unit, options, message) => {
  expect(() => calendar(unit, options)).toThrow(message);
});

describe('where Intl prints an offset its own way', () => {
  const printing = (offset) =>
    vi.spyOn(Intl.DateTimeFormat.prototype, 'format', 'get').mockReturnValue(() => `3/3/2025, ${offset}`);

  it.each([
    ['GMT-5', '2025-03-03T05:00Z'],
    ['GMT\u22125', '2025-03-03T05:00Z'],
    ['UTC-0500', '2025-03-03T05:00Z'],
    ['GMT+5:30', '2025-03-02T18:30Z'],
    ['UTC', '2025-03-03T00:00Z'],
  ])('%s is read', (offset, start) => {
    printing(offset);
    expect(iso(windowAt(calendar('day', { timeZone: 'America/New_York' }), '2025-03-03T12:00Z'))[0]).toBe(start);
  });

  it.each(['EST', 'GMT-5h'])('%s is an error', (offset) => {
    printing(offset);
    expect(() => calendar('day', { timeZone: 'America/New_York' })).toThrow(`Intl prints is "3/3/2025, ${offset}"`);
  });
});

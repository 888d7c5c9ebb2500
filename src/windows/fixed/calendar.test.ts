import { afterEach, describe, expect, it, vi } from 'vitest';
import { calendar } from './calendar.js';

const HOUR = 3_600_000;
const windowAt = (assigner, time) => assigner.assign(null, new Date(time).getTime())[0];
const iso = ({ start, end }) => [start, end].map((time) => new Date(time).toISOString().replace(':00.000', ''));

afterEach(() => vi.unstubAllEnvs());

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

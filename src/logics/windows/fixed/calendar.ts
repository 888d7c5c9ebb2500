import { rejectElement } from '../../../input/invalid-element.js';
import { checkOptions, refuse, requireChoice } from '../../../options/checks.js';
import { readTimeOfDay } from '../../../time/time-of-day.js';
import { alignDown, copyWindow, modulo, type TimeWindow } from '../../../time/time-window.js';
import { DAY, HOUR, type TimeZone, timeZoneNamed } from '../../../time/time-zone.js';
import type { WindowAssigner } from '../assigner.js';
import { tiled } from './tiles.js';

const UNITS = ['hour', 'day', 'week', 'month', 'quarter', 'year'] as const;

type CalendarUnit = (typeof UNITS)[number];
type Weekday = 'sunday' | 'monday' | 'tuesday' | 'wednesday' | 'thursday' | 'friday' | 'saturday';

/** The options of `calendar`. */
export interface CalendarOptions {
  /** An IANA name such as `'Europe/Berlin'`. Default: the host's zone. */
  readonly timeZone?: string;
  /** A day's name, or its number from 0 (Sunday) to 7 (Sunday again). Default Monday. */
  readonly weekStartsOn?: Weekday | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;
  /** For `'hour'`: how many of the local clock's hours make a window. It divides 24. Default 1. */
  readonly every?: number;
  /** The local time at which a day begins, such as `'17:00'`. Default midnight. */
  readonly startsAt?: string;
}

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const EPOCH_WEEKDAY = 4;

function weekdayNumber(given: unknown): number {
  const name = typeof given === 'number' ? WEEKDAYS[given] : String(given).trim().toLowerCase();
  const day = WEEKDAYS.indexOf(name ?? '');
  return day < 0 ? refuse('calendar', 'weekStartsOn', given, "use a day's name, or 0 (Sunday) to 6") : day;
}

function checkUnit(unit: unknown): void {
  if (/^(min(ute)?|sec(ond)?)s?$/i.test(String(unit))) {
    refuse(
      'calendar',
      'unit',
      unit,
      `use tumbling('1${/^m/i.test(String(unit)) ? 'm' : 's'}'), which is the same in every time zone`,
    );
  }
  requireChoice('calendar', 'unit', unit, UNITS);
}

function hoursInWindow(unit: CalendarUnit, every: number | undefined): number {
  if (every === undefined) return 1;
  if (unit !== 'hour') refuse('calendar', 'every', every, "remove it, or use the unit 'hour'");
  requireChoice('calendar', 'every', every, [1, 2, 3, 4, 6, 8, 12, 24]);
  return every;
}

function startOfDay(given: unknown): number {
  const time = readTimeOfDay(given);
  return Number.isNaN(time)
    ? refuse('calendar', 'startsAt', given, "use a local time from '00:00' to '23:59', and give its zone as timeZone")
    : time;
}

/** The wall-clock start of the unit that is `ahead` units after the one around `reading`. */
type StartOf = (reading: number, ahead: number) => number;

const evenly =
  (length: number, offset = 0): StartOf =>
  (reading, ahead) =>
    alignDown(reading, length, offset) + ahead * length;

const byMonths =
  (months: number): StartOf =>
  (reading, ahead) => {
    const date = new Date(alignDown(reading, DAY, 0));
    return date.setUTCMonth(alignDown(date.getUTCMonth(), months, 0) + ahead * months, 1);
  };

/** Unlike longer units, an hour begins each time that the clocks show its start, and so twice if they are put back. */
function withRepeatedHours(zone: TimeZone, shift: number, tile: TimeWindow, timestamp: number): TimeWindow {
  const offsets = [zone.offsetAt(tile.start - 1), zone.offsetAt(tile.end)] as const;
  if (offsets[0] <= offsets[1]) return tile;
  let { start, end } = tile;
  for (let time = alignDown(tile.start, HOUR, shift - offsets[1]); time < end; time += HOUR) {
    if (modulo(zone.readingAt(time) - shift, HOUR) !== 0) continue;
    if (time <= timestamp) start = Math.max(start, time);
    else end = time;
  }
  return { start, end };
}

const TILES_REMEMBERED = 8;

/** Asking `Intl` takes a hundred times as long as placing an element, and each key asks for the same few windows. */
function remembering(tileAt: (time: number) => TimeWindow): (time: number) => TimeWindow {
  let recent: TimeWindow[] = [];
  return (time) => {
    let tile = recent.find(({ start, end }) => start <= time && time < end);
    if (!tile) recent = [(tile = tileAt(time)), ...recent.slice(0, TILES_REMEMBERED - 1)];
    return copyWindow(tile);
  };
}

/** Hours, days, weeks, months, quarters or years as the clocks of a time zone show them, so a day may last 23 or 25 hours. */
export function calendar<T = unknown>(unit: CalendarUnit, options: CalendarOptions = {}): WindowAssigner<T> {
  checkUnit(unit);
  checkOptions('calendar', options, ['timeZone', 'weekStartsOn', 'every', 'startsAt']);
  const zone = timeZoneNamed(options.timeZone);
  const weekday = weekdayNumber(options.weekStartsOn ?? 1);
  const hours = hoursInWindow(unit, options.every);
  const shift = startOfDay(options.startsAt ?? '00:00');
  const startOf = {
    hour: evenly(hours * HOUR),
    day: evenly(DAY),
    week: evenly(7 * DAY, (weekday - EPOCH_WEEKDAY) * DAY),
    month: byMonths(1),
    quarter: byMonths(3),
    year: byMonths(12),
  }[unit];

  // Snapshots hold the name, so an option that is at its default adds nothing to it.
  const details = [
    unit,
    // Engines differ on a zone's canonical name (Asia/Calcutta, Asia/Kolkata), so snapshots go by the name given.
    (options.timeZone?.trim() ?? zone.name).toLowerCase(),
    unit === 'week' && `from ${WEEKDAYS[weekday]}`,
    hours > 1 && `every ${hours}`,
    shift > 0 && `starts at ${new Date(shift).toISOString().slice(11, 19)}`,
  ];

  function tileAt(timestamp: number): TimeWindow {
    const reading = zone.readingAt(timestamp) - shift;
    const boundary = (ahead: number): number => {
      const start = startOf(reading, ahead);
      if (Number.isNaN(start))
        rejectElement('calendar', 'timestamp', timestamp, `keep its ${unit} in the range of Date`);
      return zone.firstInstantOf(start + shift);
    };
    let [start, end] = [boundary(0), boundary(1)];
    // Clocks put back across a boundary show the old unit again after the new one has begun.
    for (let ahead = 2; end <= timestamp; ahead++) [start, end] = [end, boundary(ahead)];
    return { start, end };
  }

  const hourAt = (timestamp: number): TimeWindow => withRepeatedHours(zone, shift, tileAt(timestamp), timestamp);
  return tiled(
    `calendar(${details.filter(Boolean).join(', ')})`,
    remembering(unit === 'hour' && hours === 1 ? hourAt : tileAt),
  );
}

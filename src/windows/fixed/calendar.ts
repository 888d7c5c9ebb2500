import type { WindowAssigner } from '../../engine/assigner.js';
import { rejectElement } from '../../input/invalid-element.js';
import { checkOptions, refuse, requireChoice } from '../../options/checks.js';
import { alignDown } from '../../time/time-window.js';
import { DAY, timeZoneNamed } from '../../time/time-zone.js';
import { tiled } from './tiles.js';

type CalendarUnit = 'day' | 'week' | 'month' | 'year';
type Weekday = 'sunday' | 'monday' | 'tuesday' | 'wednesday' | 'thursday' | 'friday' | 'saturday';

/** The options of `calendar`. */
export interface CalendarOptions {
  /** An IANA name such as `'Europe/Berlin'`. Default: the host's zone. */
  readonly timeZone?: string;
  /** A day's name, or its number from 0 (Sunday) to 7 (Sunday again). Default Monday. */
  readonly weekStartsOn?: Weekday | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;
}

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const EPOCH_WEEKDAY = 4;

function weekdayNumber(given: unknown): number {
  const name = typeof given === 'number' ? WEEKDAYS[given] : String(given).trim().toLowerCase();
  const day = WEEKDAYS.indexOf(name ?? '');
  return day < 0 ? refuse('calendar', 'weekStartsOn', given, "use a day's name, or 0 (Sunday) to 6") : day;
}

/** The wall-clock start of the unit that is `ahead` units after the one around `reading`. */
function startOf(unit: CalendarUnit, weekday: number, reading: number, ahead: number): number {
  const midnight = alignDown(reading, DAY, 0);
  if (unit === 'day') return midnight + ahead * DAY;
  if (unit === 'week') return alignDown(midnight, 7 * DAY, (weekday - EPOCH_WEEKDAY) * DAY) + ahead * 7 * DAY;
  const date = new Date(midnight);
  return date.setUTCMonth(unit === 'month' ? date.getUTCMonth() + ahead : 12 * ahead, 1);
}

/** Days, weeks, months or years as the clocks of a time zone show them, so a day may last 23 or 25 hours. */
export function calendar<T = unknown>(unit: CalendarUnit, options: CalendarOptions = {}): WindowAssigner<T> {
  requireChoice('calendar', 'unit', unit, ['day', 'week', 'month', 'year']);
  checkOptions('calendar', options, ['timeZone', 'weekStartsOn']);
  const zone = timeZoneNamed(options.timeZone);
  const weekday = weekdayNumber(options.weekStartsOn ?? 1);
  // Engines differ on a zone's canonical name (Asia/Calcutta, Asia/Kolkata), so snapshots go by the name given.
  const zoneName = (options.timeZone?.trim() ?? zone.name).toLowerCase();
  const name = `calendar(${unit}, ${zoneName}${unit === 'week' ? `, from ${WEEKDAYS[weekday]}` : ''})`;

  return tiled(name, (timestamp) => {
    const reading = zone.readingAt(timestamp);
    const boundary = (ahead: number): number => {
      const start = startOf(unit, weekday, reading, ahead);
      if (Number.isNaN(start))
        rejectElement('calendar', 'timestamp', timestamp, `keep its ${unit} in the range of Date`);
      return zone.firstInstantOf(start);
    };
    const end = boundary(1);
    // Clocks put back across midnight show the old day again after the new one has begun.
    return timestamp < end ? { start: boundary(0), end } : { start: end, end: boundary(2) };
  });
}

import { hourOfDay } from '../time/time-of-day.js';

const DIGITS = /^[+-]?\d+(\.\d+)?$/;

/** The start of `Mon, 03 Mar 2025 …` (HTTP, mail), `Mon Mar 03 2025 …`, `March 3rd, 2025 at …` or `03/Mar/2025:…` (logs). */
const NAMED_MONTH =
  /^(?:([a-z]{3})[a-z]*,? +)?(?:(\d\d?)(?:st|nd|rd|th)?[ /-]([a-z]{3,})|([a-z]{3,})\.? (\d\d?)(?:st|nd|rd|th)?),?[ /-](\d{4})(?:,? at |,? |:)/i;
const MONTHS = 'january february march april may june july august september october november december';

const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/;
/** The clock after a date, where its hour has one digit or it counts twelve. */
const CLOCK = /^([\d+-]+[T\s]+)(\d\d?)(:\d\d[\d:.,]*)(?:\s?([ap])m)?/i;
const YEAR_LAST = /^\d\d?[-/.]\d\d?[-/.]\d{4}/;

const ISO =
  /^(\d{4}|[+-]\d{6})-?(\d\d)-?(\d\d)(?:[T\s]+(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?\s*(?:(?:UTC|GMT)?([+-]\d\d):?(\d\d)?|(Z|UTC?|GMT))?(.*)/is;

/** What may follow a zone and adds nothing to it: `[Europe/Paris]`, ` (CET)`, or Go's ` +03 m=+0.1` after an offset. */
const REMARK = /^(\[[^\]]+](\[[^\]]+])?| \([^)]+\))?$/;
const GO_REMARK = /^ ([A-Z]{3,5}|[+-]\d+)( m=[+-][\d.]+)?$/;

export const NO_ZONE = 'with no time zone it is ambiguous';

const twoDigits = (part: unknown): string => String(part).padStart(2, '0');

/** Undoes what spreadsheets and word processors do: `2025/3/3` for `2025-03-03`, and a typographic minus. */
const tidied = (text: string): string =>
  text
    .replace(/\u2212/g, '-')
    .replace(YEAR_FIRST, (_, year: string, month, day) => `${year}-${twoDigits(month)}-${twoDigits(day)}`);

/** From 1, or 0 if no month's name starts so. */
const monthNumber = (name: string): number =>
  MONTHS.split(' ').findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

/** Rewrites a date that names its month as ISO 8601. A weekday that belies the date leaves it unreadable. */
const withIsoDate = (text: string): string =>
  text.replace(NAMED_MONTH, (...groups: (string | undefined)[]) => {
    const [, weekday = '', dayFirst, monthSecond, month = monthSecond ?? '', day = dayFirst, year] = groups;
    const date = `${year}-${twoDigits(monthNumber(month))}-${twoDigits(day)}`;
    return new Date(date).toUTCString().toLowerCase().startsWith(weekday.toLowerCase()) ? `${date}T` : '?';
  });

const withIsoClock = (text: string): string =>
  text.replace(
    CLOCK,
    (_, date: string, hour: string, rest: string, half?: string) =>
      date + twoDigits(hourOfDay(Number(hour), half)) + rest,
  );

/** The time that the text stands for, `NaN` if it is none, or the cause and the cure if it is ambiguous. */
export function readTimeText(typed: string): number | string {
  if (DIGITS.test(typed)) return Number(typed);
  if (YEAR_LAST.test(typed))
    return 'day and month could be either way round; give epoch milliseconds, or put the year first, as in 2025-03-31T09:00Z';
  const match = ISO.exec(withIsoClock(withIsoDate(tidied(typed))));
  if (!match) return NaN;
  const [
    ,
    year,
    month,
    day,
    hour,
    minute = '00',
    second = '00',
    fraction = '',
    zoneHour,
    zoneMinute = '00',
    utc,
    rest = '',
  ] = match;
  const date = `${year}-${month}-${day}`;
  const clock = `${hour ?? '00'}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const time = Date.parse(`${date}T${clock}${zoneHour ? `${zoneHour}:${zoneMinute}` : 'Z'}`);
  // Engines roll 30 February over into March.
  if (Number.isNaN(time) || new Date(date).getUTCDate() !== Number(day)) return NaN;
  if (zoneHour ?? utc) return hour && (REMARK.test(rest) || (zoneHour && GO_REMARK.test(rest))) ? time : NaN;
  return rest ? NaN : `${NO_ZONE}; ${hour ? 'add Z or an offset' : `add a time and a zone, as in ${date}T00:00Z`}`;
}

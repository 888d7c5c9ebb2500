import { refuse } from '../options/checks.js';

export const HOUR = 36e5;
export const DAY = 864e5;
const MAX_TIME = 8.64e15;

/** Fixed, so that a zone which goes by its offset has the same name in every season. */
const SAMPLE_INSTANT = 1_735_689_600_000;

/** Engines print `GMT-05:00`, and polyfills also `GMT-5` or `UTC-0500`. */
const OFFSET = /(?:GMT|UTC)(?:([-+\u2212])(\d\d?)(?::?(\d\d))?(?::?(\d\d))?)?\s*$/;

/** A wall-clock reading is written as the instant at which a clock in UTC would show it. */
export interface TimeZone {
  readonly name: string;
  readonly offsetAt: (instant: number) => number;
  readonly readingAt: (instant: number) => number;
  /** The first instant at which the clocks show `reading`, or have jumped past it. */
  readonly firstInstantOf: (reading: number) => number;
}

function formatterFor(timeZone: string | undefined): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return refuse('calendar', 'timeZone', timeZone, "use an IANA name such as 'Europe/Berlin' or 'UTC'");
  }
}

export function timeZoneNamed(name: string | undefined): TimeZone {
  const formatter = formatterFor(typeof name === 'string' ? name.trim() : name);

  function offsetAt(instant: number): number {
    const text = formatter.format(Math.max(-MAX_TIME, Math.min(instant, MAX_TIME)));
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      OFFSET.exec(text) ??
      refuse(
        'calendar',
        "the time that this host's Intl prints",
        text,
        'load a polyfill of Intl.DateTimeFormat that gives an offset such as GMT-05:00',
      );
    return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }

  const readingAt = (instant: number): number => instant + offsetAt(instant);

  // A host set up as TZ=JST-9 or TZ=:/etc/localtime keeps its time, but has no name for its zone.
  const { timeZone } = formatter.resolvedOptions() as { timeZone?: string };

  const sampleOffset = offsetAt(SAMPLE_INSTANT);

  return {
    name: timeZone ?? `${sampleOffset / 60_000} minutes from UTC`,
    offsetAt,
    readingAt,
    firstInstantOf(reading) {
      // A change of the clocks nearby gives two candidates; otherwise they are the same.
      const candidates = [reading - offsetAt(reading - DAY), reading - offsetAt(reading + DAY)];
      let [early, late] = [Math.min(...candidates), Math.max(...candidates)];
      if (readingAt(early) >= reading) return early;
      while (late - early > 1) {
        const middle = early + Math.floor((late - early) / 2);
        if (readingAt(middle) < reading) early = middle;
        else late = middle;
      }
      return late;
    },
  };
}

import { refuse } from '../options/checks.js';
import { rejectElement } from './invalid-element.js';

/** Epoch milliseconds (a number, a bigint or digits), a `Date`, or ISO 8601 text with a zone. */
export type Timestamp = number | bigint | string | Date;

/** The range of `Date`. */
const MAX_TIME = 8.64e15;

const DIGITS = /^[+-]?\d+(\.\d+)?$/;
const ISO =
  /^(\d{4}|[+-]\d{6})-?(\d\d)-?(\d\d)(?:[T\s]+(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?\s*(Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?$/i;

/** The time that `value` stands for, or else the cure for it. */
export function readTime(value: unknown): number | string {
  let time = NaN;
  if (typeof value === 'string') {
    const text = value.trim();
    const match = ISO.exec(text);
    if (DIGITS.test(text)) time = Number(text);
    else if (match) {
      const [, year, month, day, hour, minute, second = '00', fraction = '', zone, zoneHour, zoneMinute = '00'] = match;
      if (!zone) return 'with no time zone it is ambiguous; add Z or an offset';
      const date = `${year}-${month}-${day}`;
      const offset = zoneHour ? `${zoneHour}:${zoneMinute}` : 'Z';
      // Engines roll 30 February over into March.
      if (new Date(date).getUTCDate() === Number(day)) {
        time = Date.parse(`${date}T${hour}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}${offset}`);
      }
    }
  } else if (/ (Number|BigInt|Date)]/.test(Object.prototype.toString.call(value))) time = Number(value);
  if (Number.isNaN(time)) return 'give epoch milliseconds, a valid Date or a real ISO 8601 time with a zone';
  return Math.abs(time) <= MAX_TIME ? floor(time) : 'that is out of range; give epoch milliseconds';
}

/** Adding zero turns -0 into 0. */
const floor = (time: number): number => Math.floor(time) + 0;

export function toTimestamp(caller: string, value: unknown): number {
  if (typeof value === 'number' && Math.abs(value) <= MAX_TIME) return floor(value);
  const time = readTime(value);
  return typeof time === 'number' ? time : rejectElement(caller, 'timestamp', value, time);
}

/** Like `readTime`, but a watermark may lie beyond every date, to say that nothing more will come. */
export const readWatermark = (value: unknown): number | string =>
  typeof value === 'number' && !Number.isNaN(value) ? floor(value) : readTime(value);

export function toWatermark(caller: string, value: unknown): number {
  const time = readWatermark(value);
  return typeof time === 'number' ? time : refuse(caller, 'a watermark', value, time);
}

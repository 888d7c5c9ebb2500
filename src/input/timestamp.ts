import { refuse } from '../options/checks.js';
import { isObject, kindOf } from '../options/show.js';
import { rejectElement } from './invalid-element.js';
import { plainTimeOf, type TimeObject } from './time-object.js';
import { NO_ZONE, readTimeText } from './time-text.js';

/**
 * Epoch milliseconds (a number, a bigint or digits), a `Date`, text with a zone (ISO 8601, or as in HTTP and mail),
 * or a time from Temporal, Luxon, Day.js, Moment, Firestore or protobuf.
 */
export type Timestamp = number | bigint | string | Date | TimeObject;

/** The range of `Date`. */
const MAX_TIME = 8.64e15;

const isNumeric = (value: unknown): boolean => value instanceof Date || /^(Number|BigInt|Date)$/.test(kindOf(value));

/** The time that `value` stands for, or else the cure for it. */
export function readTime(value: unknown): number | string {
  const plain = isObject(value) && !isNumeric(value) ? plainTimeOf(value) : value;
  const time = typeof plain === 'string' ? readTimeText(plain.trim()) : isNumeric(plain) ? Number(plain) : NaN;
  if (typeof time === 'string')
    return plain === value ? time : `${NO_ZONE}; give it one, as toZonedDateTime('UTC') does`;
  if (Number.isNaN(time)) {
    // These would be shown as `{}`.
    const what = /^(Promise|Map|Set)$/.test(kindOf(value)) ? `that is a ${kindOf(value)}; ` : '';
    return `${what}give epoch milliseconds, a valid Date or a real ISO 8601 time with a zone`;
  }
  return Math.abs(time) <= MAX_TIME ? floor(time) : 'that is out of range; give epoch milliseconds';
}

/** Adding zero turns -0 into 0. */
const floor = (time: number): number => Math.floor(time) + 0;

export const toTimestamp = (caller: string, value: unknown): number =>
  typeof value === 'number' && Math.abs(value) <= MAX_TIME ? floor(value) : readTimestamp(caller, value);

function readTimestamp(caller: string, value: unknown): number {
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

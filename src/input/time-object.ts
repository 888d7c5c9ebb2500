import { isObject } from '../options/show.js';

/** A 64-bit integer as protobuf libraries give it. */
type Int64 = number | bigint | string | { readonly low: number; readonly high: number };

/** A time from Temporal, Luxon, Day.js, Moment, Firestore or protobuf, known by its shape alone. */
export type TimeObject =
  | { readonly epochMilliseconds: number }
  | { toDate(): Date }
  | { toMillis(): number }
  | {
      readonly seconds?: Int64 | null | undefined;
      readonly nanos?: number | null | undefined;
      readonly nanoseconds?: number;
    }
  | { readonly _seconds: number; readonly _nanoseconds: number };

type Members = Readonly<Record<string, unknown>>;

function wholeNumber(value: unknown): number {
  const { low, high } = Object(value) as Members;
  if (typeof low === 'number' && typeof high === 'number') return high * 2 ** 32 + (low >>> 0);
  return !isObject(value) && /^-?\d+$/.test(String(value)) ? Number(value) : NaN;
}

/** The part of a second is in a unit of which `perMillisecond` make a millisecond. */
function fromSeconds(seconds: unknown, part: unknown, perMillisecond = 1e6): number {
  const millis = Math.floor(wholeNumber(part ?? 0) / perMillisecond);
  return millis >= 0 && millis < 1000 ? wholeNumber(seconds) * 1000 + millis : NaN;
}

/** Beside `seconds`, these mark a duration or a time of day, or a part of a second that would be lost. */
const OTHER_UNIT = /^(year|month|week|day|hour|min(ute)?|[mun]s(ec)?)s?$/;

function fromSecondsAndPart(object: Members): number {
  const nanos = object.nanos ?? object.nanoseconds;
  const micros = object.micros ?? object.microseconds;
  if (nanos !== undefined) return fromSeconds(object.seconds, nanos);
  if (micros !== undefined) return fromSeconds(object.seconds, micros, 1000);
  return fromSeconds(object.seconds, object.millis ?? object.milliseconds, 1);
}

/** One that needs an argument is asking for a time zone. */
function call(object: Members, name: string): unknown {
  const method = object[name];
  return typeof method === 'function' && !method.length ? method.call(object) : undefined;
}

/**
 * The object as a number, a `Date` or text, if it is a time. The order keeps durations out: theirs are no own
 * `seconds`, or come with another unit, and their JSON, such as `PT5S`, is read before their `toMillis`.
 */
export function plainTimeOf(value: object): unknown {
  const object = value as Members;
  if (Object.hasOwn(object, 'seconds') && !Object.keys(object).some((name) => OTHER_UNIT.test(name))) {
    return fromSecondsAndPart(object);
  }
  if ('_nanoseconds' in object) return fromSeconds(object._seconds, object._nanoseconds);
  return (
    object.epochMilliseconds ??
    call(object, 'toJSDate') ??
    call(object, 'toDate') ??
    call(object, 'toJSON') ??
    call(object, 'toMillis')
  );
}

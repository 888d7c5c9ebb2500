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

function fromSeconds(seconds: unknown, nanoseconds: unknown): number {
  const nanos = wholeNumber(nanoseconds ?? 0);
  return nanos >= 0 && nanos < 1e9 ? wholeNumber(seconds) * 1000 + Math.floor(nanos / 1e6) : NaN;
}

/** One that needs an argument is asking for a time zone. */
function call(object: Members, name: string): unknown {
  const method = object[name];
  return typeof method === 'function' && !method.length ? method.call(object) : undefined;
}

/**
 * The object as a number, a `Date` or text, if it is a time. The order keeps durations out: theirs are no own
 * `seconds`, or come with `minutes`, and their JSON, such as `PT5S`, is read before their `toMillis`.
 */
export function plainTimeOf(value: object): unknown {
  const object = value as Members;
  if (Object.hasOwn(object, 'seconds') && !('minutes' in object)) {
    return fromSeconds(object.seconds, object.nanos ?? object.nanoseconds);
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

import { refuse } from './checks.js';

/** Milliseconds, or a number with a unit: `'500ms'`, `'15s'`, `'30m'`, `'1h'`, `'7d'`. */
export type Duration = number | `${number}${'ms' | 's' | 'm' | 'h' | 'd'}`;

const UNITS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 };

/** Milliseconds, or NaN if `value` is no duration. */
export function readDuration(value: unknown): number {
  if (typeof value === 'number') return value;
  // A capital M could mean months, so it is the one unit whose case matters.
  const match = typeof value === 'string' && !/M\s*$/.test(value) && /^(.*\d)\s*([a-z]+)\s*$/i.exec(value);
  if (!match) return NaN;
  // Fifteen digits drop the binary noise of a product such as 1.1 * 1000.
  return Number((Number(match[1]) * (UNITS[String(match[2]).toLowerCase()] ?? NaN)).toPrecision(15));
}

/** Whole milliseconds, `least` or more. */
export function toMillis(caller: string, option: string, value: Duration, least = 1): number {
  const millis = readDuration(value);
  if (!Number.isSafeInteger(millis)) {
    refuse(caller, option, value, "use whole milliseconds, or a number with ms, s, m, h or d, such as '15s'");
  }
  if (millis < least) refuse(caller, option, value, `use ${least} ms or more`);
  return millis;
}

/** The same from 0, for an option that `Infinity` turns off. */
export const toMillisOrInfinity = (caller: string, option: string, value: Duration): number =>
  value === Infinity ? value : toMillis(caller, option, value, 0);

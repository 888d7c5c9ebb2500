import { refuse } from './checks.js';

const UNITS = { d: 864e5, h: 36e5, m: 6e4, s: 1e3, ms: 1 };
const TIME = /^(-?\d+(?:\.\d+)?)(ms|s|m|h|d)?$/;

/** Larger times are dates, which a unit would only disguise. */
const LONGEST_WITH_UNIT = 1e10;

/** Whole milliseconds from a number or from text such as `'12'` or `'30m'`; NaN from anything else. */
export function readTime(time: unknown): number {
  const match = typeof time === 'string' ? TIME.exec(time.trim()) : null;
  // Fifteen digits drop the binary noise of a product such as 1.1 * 1000.
  const millis = match ? Number((Number(match[1]) * UNITS[(match[2] ?? 'ms') as 'ms']).toPrecision(15)) : time;
  return Number.isSafeInteger(millis) ? (millis as number) : NaN;
}

export function requireTime(caller: string, option: string, time: unknown): number {
  const millis = readTime(time);
  if (Number.isNaN(millis)) {
    refuse(caller, option, time, "use whole milliseconds, or a number with ms, s, m, h or d, such as '15s'");
  }
  return millis;
}

/** In the largest unit that divides it, so that `readTime` gives it back. */
export function printTime(time: number): string {
  const unit = Object.entries(UNITS).find(([, size]) => size > 1 && time % size === 0);
  return unit && time !== 0 && Math.abs(time) < LONGEST_WITH_UNIT ? `${time / unit[1]}${unit[0]}` : String(time);
}

const UNITS = { d: 864e5, h: 36e5, m: 6e4, s: 1e3, ms: 1 };
type Unit = keyof typeof UNITS;

const SPELLINGS: readonly (readonly [RegExp, Unit])[] = [
  [/^(ms|msecs?|milliseconds?)$/i, 'ms'],
  [/^(s|secs?|seconds?)$/i, 's'],
  // A capital M could mean months, and the library refuses it too.
  [/^m$/, 'm'],
  [/^(mins?|minutes?)$/i, 'm'],
  [/^(h|hrs?|hours?)$/i, 'h'],
  [/^(d|days?)$/i, 'd'],
];

export const MAX_TIME = 365 * UNITS.d;

/** A decimal number as typed, or undefined. `Number` alone would take a blank for 0. */
export function parseNumber(text: string): number | undefined {
  const number = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

function termsOf(text: string): [amount: number, unit: Unit][] | undefined {
  const terms: [number, Unit][] = [];
  const rest = text.trim().replace(/(-?[\d.]+)\s*([a-z]+)\s*/giy, (term, digits: string, word: string) => {
    const amount = parseNumber(digits);
    const unit = SPELLINGS.find(([spelling]) => spelling.test(word))?.[1];
    if (amount === undefined || !unit) return term;
    terms.push([amount, unit]);
    return '';
  });
  return rest || !terms.length ? undefined : terms;
}

/** Milliseconds from '5000', '5s', '5 s', '2 min' or '1m 30s'. */
export function parseTime(text: string): number | undefined {
  const sum = termsOf(text)?.reduce((total, [amount, unit]) => total + amount * UNITS[unit], 0);
  // Fifteen digits drop the binary noise of a product such as 1.1 * 1000.
  return sum === undefined ? parseNumber(text) : Number(sum.toPrecision(15));
}

/** What one would write in code. Text that is no duration passes unchanged, for the library to refuse. */
export function toDurationArgument(text: string): string | number {
  const terms = termsOf(text);
  return terms?.length === 1 ? terms.flat().join('') : (parseTime(text) ?? text);
}

/** Whether the plane has a place for this time. */
export const isPlaneTime = (time: number | undefined): time is number =>
  time !== undefined && Number.isInteger(time) && time >= 0 && time <= MAX_TIME;

export const TIME_ADVICE = 'use a time from 0 to 365d in whole milliseconds, such as 5s or 5000';

/** Exact, and for a time on the plane, readable again by `parseTime`. */
export function formatTime(time: number): string {
  if (time < 0) return `−${formatTime(-time)}`;
  if (time === Infinity) return '∞';
  if (time < UNITS.s) return time ? `${time}ms` : '0';
  const amounts = {
    d: Math.floor(time / UNITS.d),
    h: Math.floor((time % UNITS.d) / UNITS.h),
    m: Math.floor((time % UNITS.h) / UNITS.m),
    s: (time % UNITS.m) / UNITS.s,
  };
  return Object.entries(amounts)
    .flatMap(([unit, amount]) => (amount ? `${amount}${unit}` : []))
    .join(' ');
}

export const formatWindow = ({ start, end }: { start: number; end: number }): string =>
  end === Infinity ? 'global' : `[${formatTime(start)}, ${formatTime(end)})`;

const ROUND_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[UNITS.s, UNITS.m].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * UNITS.h),
  ...[1, 2, 5, 10, 20, 50, 100].map((count) => count * UNITS.d),
];

/** The shortest round duration that cuts `span` into at most `parts`. */
export const roundStep = (span: number, parts: number): number =>
  ROUND_STEPS.find((step) => span / step <= parts) ?? MAX_TIME;

/** The hour on a clock of 24. `half` is the first letter of AM or PM, if one was given. */
export function hourOfDay(hour: number, half: string | undefined): number {
  if (!half) return hour;
  return hour < 1 || hour > 12 ? NaN : (hour % 12) + (/p/i.test(half) ? 12 : 0);
}

/** `17:00`, `7:30:15`, `17.00`, `17h00`, `17h`, `1700`, `5 pm` or `5:30 P.M.` */
const TIME_OF_DAY = /^(\d\d?)(?:[:.h]?([0-5]\d)(?::([0-5]\d))?|h)?\s*(?:([ap])\.?m\.?)?$/i;

/** Milliseconds since midnight, or `NaN` if `value` is no time of day. */
export function readTimeOfDay(value: unknown): number {
  const match = typeof value === 'string' && TIME_OF_DAY.exec(value.normalize('NFKC').trim());
  if (!match) return NaN;
  const [, hours, minutes = 0, seconds = 0, half] = match;
  const hour = hourOfDay(Number(hours), half);
  return hour < 24 ? ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 : NaN;
}

/**
 * The unit in which a number would be a date of this century, if as milliseconds it is in January 1970 or over
 * 30,000 years away.
 */
export function likelyUnit(time: number): 'seconds' | 'microseconds' | undefined {
  if (time < 4.2e9) return time > 1e9 ? 'seconds' : undefined;
  return time > 1e15 && time < 4.2e15 ? 'microseconds' : undefined;
}

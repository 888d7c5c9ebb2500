/** A date and time such as 20250101093000, with or without its seconds. */
const DATE_IN_DIGITS = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])[0-2]\d([0-5]\d){1,2}$/;

/**
 * What else the number may be, and the cure, if as milliseconds it is far from today and read another way it is near.
 * The times of 2001 to 2103 are let through first, as this runs for every element.
 */
export const doubtAboutUnit = (time: number): string | undefined =>
  time <= 1e9 || (time > 1e12 && time < 4.2e12) ? undefined : likelyUnit(time);

function likelyUnit(time: number): string | undefined {
  if (time < 4.2e9) return 'in seconds, multiply it by 1000';
  if (time > 1e15) return time < 4.2e15 ? 'in microseconds, divide it by 1000' : undefined;
  return DATE_IN_DIGITS.test(String(time)) ? 'a date, write it as in 20250101T093000Z' : undefined;
}

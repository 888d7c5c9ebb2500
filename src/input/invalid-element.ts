import { complaint } from '../options/checks.js';
import { isObject } from '../options/show.js';

/** Thrown before an element has touched the state, which is what makes `onInvalid: 'drop'` and `flushOnError` safe. */
export class InvalidElementError extends Error {
  override name = 'InvalidElementError';
  readonly code = 'EVENT_TIME_INVALID_ELEMENT';
}

/** Goes by the code, since the ESM and CommonJS copies of the library each have a class of their own. */
export const isInvalidElement = (error: unknown): error is InvalidElementError =>
  isObject(error) && 'code' in error && error.code === 'EVENT_TIME_INVALID_ELEMENT';

export function reject(caller: string, subject: string, value: unknown, cure: string): never {
  throw new InvalidElementError(complaint(caller, subject, value, `${cure}, or set onInvalid: 'drop'`));
}

export function rejectElement(caller: string, field: string, value: unknown, cure: string): never {
  return reject(caller, `an element's ${field}`, value, cure);
}

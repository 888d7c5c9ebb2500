import { complaint } from '../options/checks.js';

/** Thrown before an element has touched the state, which is what makes `onInvalid: 'drop'` and `flushOnError` safe. */
export class InvalidElementError extends Error {
  override name = 'InvalidElementError';
}

export function rejectElement(caller: string, field: string, value: unknown, cure: string): never {
  throw new InvalidElementError(complaint(caller, `an element's ${field}`, value, `${cure}, or set onInvalid: 'drop'`));
}

import { rejectElement } from './invalid-element.js';

/** Keys compare as in `Map`, where two objects that look alike would be two keys. */
export function toKey(caller: string, field: string, value: unknown): unknown {
  if (typeof value === 'object' ? value !== null : typeof value === 'function') {
    rejectElement(caller, field, value, 'return a primitive, such as an id');
  }
  return value;
}

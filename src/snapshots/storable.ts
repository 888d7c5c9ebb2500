import { isObject } from '../options/show.js';

const INDEX = /^\d+$/;

/**
 * What would not come back as it was, though the serialiser takes it: a subclass, a getter, a hidden property, or an
 * extra property on an array, `Map`, `Set` or `Date`.
 */
export function silentChange(value: unknown): string | undefined {
  if (!isObject(value)) return undefined;
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name: string } } | null;
  // Compared by name, so that values from another frame or realm pass.
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (prototype && !(Object.hasOwn(prototype, 'constructor') && prototype.constructor?.name === kind)) {
    return `an instance of ${prototype.constructor?.name ?? 'a class'}`;
  }
  if (kind === 'RegExp' || kind.startsWith('URL') || ArrayBuffer.isView(value)) return undefined;
  for (const name of Object.getOwnPropertyNames(value)) {
    if (kind === 'Array' && name === 'length') continue;
    const property = Object.getOwnPropertyDescriptor(value, name) ?? {};
    const isSaved = kind === 'Object' || (kind === 'Array' && INDEX.test(name));
    if (!isSaved || !property.enumerable || !('value' in property)) return `the property ${name} of this ${kind}`;
  }
  return undefined;
}

/** How an object is stored. `Other` is what holds no further values, and is left to devalue. */
export type Kind = 'Object' | 'Dictionary' | 'Array' | 'Map' | 'Set' | 'Date' | 'Other';

/** Thrown at a value that would not come back as it was. */
export interface Refusal extends Error {
  readonly value: unknown;
}

export function refuse(value: unknown, what: string): never {
  throw Object.assign(new Error(`Cannot store ${what}`), { value });
}

interface Class {
  readonly name: string;
  readonly prototype: unknown;
}

const host = globalThis as { Temporal?: Record<string, Class | undefined> };

const HAS_NO_PROPERTIES = /^(ArrayBuffer|Number|Boolean|BigInt)$/;
const HAS_OWN_INTERNALS = /^(RegExp|URL|URLSearchParams|String)$/;

const classOf = (prototype: object): Class | undefined => (prototype as { constructor?: Class }).constructor;

/** Compared by name, so that values from another frame or realm pass. */
const isPrototypeOfClass = (prototype: object, name: string): boolean =>
  Object.hasOwn(prototype, 'constructor') && classOf(prototype)?.name === name;

/** Fake timers put a subclass in the place of `Date`, and its instances can outlive them. */
const isFakeDate = (prototype: object): boolean =>
  prototype === Date.prototype || ['ClockDate', 'MockDate'].some((name) => isPrototypeOfClass(prototype, name));

const refuseProperty = (value: object, name: string, tag: string): never =>
  refuse(value, `the property ${name} of this ${tag}`);

function refuseProperties(value: object, tag: string, allowed?: string): void {
  for (const name of Object.getOwnPropertyNames(value)) if (name !== allowed) refuseProperty(value, name, tag);
}

/** Refuses a subclass, a class instance, and a built-in object with a property of its own. */
export function kindOf(value: object): Kind {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return 'Object';
  if (prototype === Array.prototype && Array.isArray(value)) return 'Array';
  if (!prototype) return 'Dictionary';

  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === 'Date' && isFakeDate(prototype)) {
    refuseProperties(value, tag, 'constructor');
    return tag;
  }
  // It is rebuilt by the global `Temporal`, so it must come from there.
  if (tag.startsWith('Temporal.') && prototype === host.Temporal?.[tag.slice(9)]?.prototype) return 'Other';

  const refuseClass = (): never => refuse(value, `an instance of ${classOf(prototype)?.name ?? 'a class'}`);
  if (!isPrototypeOfClass(prototype, tag)) refuseClass();
  if (tag === 'Object' || tag === 'Array') return tag;
  if (ArrayBuffer.isView(value)) {
    const isShared = Object.prototype.toString.call(value.buffer).includes('Shared');
    return isShared ? refuse(value, 'a view of a SharedArrayBuffer') : 'Other';
  }
  if (HAS_OWN_INTERNALS.test(tag)) return 'Other';
  refuseProperties(value, tag);
  if (tag === 'Map' || tag === 'Set' || tag === 'Date') return tag;
  return HAS_NO_PROPERTIES.test(tag) ? 'Other' : refuseClass();
}

/** The value of a property. Refuses a getter and a hidden property. */
export function dataIn(owner: object, name: string): unknown {
  const property = Object.getOwnPropertyDescriptor(owner, name);
  return property?.enumerable && 'value' in property ? property.value : refuseProperty(owner, name, 'Object');
}

export function namesOf(record: object): string[] {
  for (const symbol of Object.getOwnPropertySymbols(record)) {
    if (Object.prototype.propertyIsEnumerable.call(record, symbol)) refuseProperty(record, String(symbol), 'Object');
  }
  return Object.getOwnPropertyNames(record);
}

/** Whether it has no hole and no further property. Listing its keys instead would make a string of each index. */
export function isDense(array: readonly unknown[]): boolean {
  if (Object.values(array).length !== array.length) return false;
  for (let index = 0; index < array.length; index++) if (!(index in array)) return false;
  return true;
}

/** The indexes in use, without a walk over the holes. Refuses any other property. */
export const indexesOf = (array: readonly unknown[]): number[] =>
  Object.keys(array).map((name) => {
    const index = Number(name) >>> 0;
    return String(index) === name && index < array.length ? index : refuseProperty(array, name, 'Array');
  });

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

const IS_OTHER = /^(ArrayBuffer|Number|Boolean|BigInt|String|RegExp|URL|URLSearchParams)$/;

const classOf = (prototype: object): Class | undefined => (prototype as { constructor?: Class }).constructor;

/** Compared by name, so that values from another frame or realm pass. */
const isPrototypeOfClass = (prototype: object, name: string): boolean =>
  Object.hasOwn(prototype, 'constructor') && classOf(prototype)?.name === name;

/** Fake timers put a subclass in the place of `Date`, and its instances can outlive them. */
const isFakeDate = (prototype: object): boolean =>
  prototype === Date.prototype || ['ClockDate', 'MockDate'].some((name) => isPrototypeOfClass(prototype, name));

const refuseProperty = (value: object, name: string, tag: string): never =>
  refuse(value, `the property ${name} of this ${tag}`);

export function refuseSymbols(value: object, tag: string): void {
  for (const symbol of Object.getOwnPropertySymbols(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, symbol)) refuseProperty(value, String(symbol), tag);
  }
}

/** Refuses every property that `bare`, an object of the same kind, does not have. */
function refuseProperties(value: object, tag: string, bare: object = {}): void {
  for (const name of Object.getOwnPropertyNames(value))
    if (!Object.hasOwn(bare, name)) refuseProperty(value, name, tag);
  // Polyfills of URL keep their state under symbols.
  if (!tag.startsWith('URL')) refuseSymbols(value, tag);
}

function checkView(view: ArrayBufferView & { readonly length?: number }, tag: string): void {
  if (Object.prototype.toString.call(view.buffer).includes('Shared')) refuse(view, 'a view of a SharedArrayBuffer');
  // Listing its keys would make a string of each index, so that is done only to name the property.
  const length = tag === 'DataView' ? 0 : view.length;
  if (Object.values(view).length !== length) refuseProperty(view, String(Object.keys(view).at(-1)), tag);
  refuseSymbols(view, tag);
}

/** Refuses a subclass, a class instance, and a built-in object with a property of its own. */
export function kindOf(value: object): Kind {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return 'Object';
  if (prototype === Array.prototype && Array.isArray(value)) return 'Array';
  if (!prototype) return 'Dictionary';

  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === 'Date' && isFakeDate(prototype)) {
    refuseProperties(value, tag, { constructor: Date });
    return tag;
  }
  // It is rebuilt by the global `Temporal`, so it must come from there.
  if (tag.startsWith('Temporal.') && prototype === host.Temporal?.[tag.slice(9)]?.prototype) return 'Other';

  const refuseClass = (): never => refuse(value, `an instance of ${classOf(prototype)?.name ?? 'a class'}`);
  if (!isPrototypeOfClass(prototype, tag)) refuseClass();
  if (tag === 'Object' || tag === 'Array') return tag;
  if (ArrayBuffer.isView(value)) {
    checkView(value, tag);
    return 'Other';
  }
  refuseProperties(
    value,
    tag,
    tag === 'RegExp' ? /./ : tag === 'String' ? (Object(value.valueOf()) as object) : undefined,
  );
  if (tag === 'Map' || tag === 'Set' || tag === 'Date') return tag;
  return IS_OTHER.test(tag) ? 'Other' : refuseClass();
}

/** The value of a property. Refuses a getter and a hidden property. */
export function dataIn(owner: object, name: string): unknown {
  const property = Object.getOwnPropertyDescriptor(owner, name);
  return property?.enumerable && 'value' in property ? property.value : refuseProperty(owner, name, 'Object');
}

export function namesOf(record: object): string[] {
  refuseSymbols(record, 'Object');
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

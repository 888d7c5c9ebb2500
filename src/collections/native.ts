import type { Collections } from './collections.js';

type NativeTable = Map<unknown, unknown> | undefined;

/** Collections that change in place, for a state with a single holder. */
export const nativeCollections = {
  get: (table: NativeTable, key: unknown) => table?.get(key),
  set: (table: NativeTable, key: unknown, value: unknown) => (table ?? new Map()).set(key, value),
  delete(table: NativeTable, key: unknown) {
    table?.delete(key);
    return table?.size ? table : undefined;
  },
  values: (table: NativeTable) => (table ? [...table.values()] : []),
  append(list: unknown[] | undefined, a: unknown, b: unknown, c: unknown) {
    list?.push(a, b, c);
    return list ?? [a, b, c];
  },
  toArray: (list: unknown[] | undefined) => list ?? [],
  fromArray: (items: unknown[]) => items,
} as unknown as Collections;

import type { Collections } from './collections.js';

/**
 * A deleted key keeps its entry, with no value, until such entries are the greater part. V8's `Map` would add a new
 * entry each time that the key came back, and walk all the old ones at every look-up.
 */
interface NativeTable {
  entries: Map<unknown, unknown>;
  vacant: number;
  isInOrder: boolean;
}

/** Collections that change in place, for a state with a single holder. */
export const nativeCollections = {
  get: (table: NativeTable | undefined, key: unknown) => table?.entries.get(key),
  set(table: NativeTable = { entries: new Map(), vacant: 0, isInOrder: true }, key: unknown, value: unknown) {
    const { entries } = table;
    if (table.vacant && entries.get(key) === undefined && entries.has(key)) {
      table.vacant--;
      table.isInOrder = false;
    }
    entries.set(key, value);
    return table;
  },
  delete(table: NativeTable | undefined, key: unknown) {
    if (table?.entries.get(key) === undefined) return table;
    const { entries } = table;
    entries.set(key, undefined);
    if (++table.vacant === entries.size) return undefined;
    if (table.vacant * 2 > entries.size) {
      for (const [each, value] of entries) if (value === undefined) entries.delete(each);
      table.vacant = 0;
    }
    return table;
  },
  values(table: NativeTable | undefined, byInsertion?: (a: unknown, b: unknown) => number) {
    if (!table) return [];
    const all = [...table.entries.values()];
    const values = table.vacant ? all.filter((value) => value !== undefined) : all;
    return byInsertion && !table.isInOrder ? values.sort(byInsertion) : values;
  },
  append(list: unknown[] | undefined, a: unknown, b: unknown, c: unknown) {
    list?.push(a, b, c);
    return list ?? [a, b, c];
  },
  toArray: (list: unknown[] | undefined) => list ?? [],
  fromArray: (items: unknown[]) => items,
} as unknown as Collections;

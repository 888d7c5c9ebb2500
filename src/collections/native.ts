import type { Collections } from './collections.js';

/**
 * A deleted key keeps its entry, with no value, until such entries are the greater part. V8's `Map` would add a new
 * entry each time that the key came back, and walk all the old ones at every look-up.
 */
interface NativeTable {
  entries: Map<unknown, unknown>;
  vacant: number;
  isInOrder: boolean;
  /** Once `entries` has this many, `overflow` takes the new keys. */
  readonly room: number;
  overflow: NativeTable | undefined;
}

/** A `Map` throws at 2²⁴ entries, and counts deleted ones, of which it may keep as many again as it holds. */
const ROOM_IN_A_MAP = 2 ** 23;

function get(table: NativeTable | undefined, key: unknown): unknown {
  if (table === undefined) return undefined;
  const value = table.entries.get(key);
  return value === undefined && table.overflow !== undefined ? get(table.overflow, key) : value;
}

export const emptyTable = (room = ROOM_IN_A_MAP): NativeTable => ({
  entries: new Map(),
  vacant: 0,
  isInOrder: true,
  room,
  overflow: undefined,
});

function set(table = emptyTable(), key: unknown, value: unknown): NativeTable {
  const { entries } = table;
  if ((table.overflow !== undefined || entries.size >= table.room) && !entries.has(key)) {
    table.overflow = set(table.overflow ?? emptyTable(table.room), key, value);
    return table;
  }
  if (table.vacant && entries.get(key) === undefined && entries.has(key)) {
    table.vacant--;
    table.isInOrder = false;
  }
  entries.set(key, value);
  return table;
}

function remove(table: NativeTable | undefined, key: unknown): NativeTable | undefined {
  if (table?.entries.get(key) === undefined) {
    if (table?.overflow) table.overflow = remove(table.overflow, key);
    return table;
  }
  const { entries } = table;
  entries.set(key, undefined);
  if (++table.vacant === entries.size) return table.overflow;
  if (table.vacant * 2 > entries.size) {
    for (const [each, value] of entries) if (value === undefined) entries.delete(each);
    table.vacant = 0;
  }
  return table;
}

function values(table: NativeTable | undefined, byInsertion?: (a: unknown, b: unknown) => number): unknown[] {
  if (!table) return [];
  const own = [...table.entries.values()];
  const held = table.vacant ? own.filter((value) => value !== undefined) : own;
  const all = table.overflow ? held.concat(values(table.overflow, byInsertion)) : held;
  return byInsertion && !table.isInOrder ? all.sort(byInsertion) : all;
}

/** Collections that change in place, for a state with a single holder. */
export const nativeCollections = {
  get,
  set,
  delete: remove,
  values,
  append(list: unknown[] | undefined, a: unknown, b: unknown, c: unknown) {
    list?.push(a, b, c);
    return list ?? [a, b, c];
  },
  toArray: (list: unknown[] | undefined) => list ?? [],
  fromArray: (items: unknown[]) => items,
} as unknown as Collections;

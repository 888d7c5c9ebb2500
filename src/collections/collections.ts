declare const holds: unique symbol;

/** A map with the key equality of `Map`. No value is `undefined`, and `undefined` is the empty table. */
export type Table<V> = { readonly [holds]: ['table', V] } | undefined;

/** A sequence that grows at its end. `undefined` is the empty one. */
export type List<V> = { readonly [holds]: ['list', V] } | undefined;

/**
 * The one difference between the pure `step` and a live machine. `step` works on persistent collections; a
 * live machine is the only holder of its state, so it works on `Map` and `Array`, in place. Either way the caller
 * keeps what a change returns and lets go of what it passed.
 */
export interface Collections {
  readonly get: <V>(table: Table<V>, key: unknown) => V | undefined;
  readonly set: <V>(table: Table<V>, key: unknown, value: V) => Table<V>;
  readonly delete: <V>(table: Table<V>, key: unknown) => Table<V>;
  /** In any order, or in order of insertion if given a comparison that agrees with that. */
  readonly values: <V>(table: Table<V>, byInsertion?: (a: V, b: V) => number) => V[];
  /** Lists hold elements, which take three slots each. */
  readonly append: <V>(list: List<V>, a: V, b: V, c: V) => List<V>;
  /** The caller may change the array, if it then lets go of the list. */
  readonly toArray: <V>(list: List<V>) => V[];
  /** Takes the array over. */
  readonly fromArray: <V>(items: V[]) => List<V>;
}

/** Sets the key's value or, given none, deletes the key. */
export const put = <V>(collections: Collections, table: Table<V>, key: unknown, value: V | undefined): Table<V> =>
  value === undefined ? collections.delete(table, key) : collections.set(table, key, value);

/** Stops a reader at stored data that no release writes. `unseal` turns what it throws into a `SnapshotError`. */
export function expectThat(holds: boolean, what: string): asserts holds {
  if (!holds) throw new Error(`Expected ${what}`);
}

export function listIn(stored: unknown): readonly unknown[] {
  expectThat(Array.isArray(stored), 'a list');
  return stored;
}

export function itemAt<T>(list: readonly T[], index: unknown): T {
  expectThat(typeof index === 'number' && index in list, 'the index of an item');
  return list[index] as T;
}

export type Fields = Record<string, unknown>;

export const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

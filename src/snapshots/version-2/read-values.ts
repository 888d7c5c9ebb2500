import { unflatten } from 'devalue';
import { expectThat, type Fields, isRecord, itemAt, listIn } from '../malformed.js';

export type ValueOf = (slot: unknown) => unknown;

const LAST_INDEX = 2 ** 32 - 2;

/** Setting `length` alone would make the engine allocate every hole. */
function holes(length: unknown): unknown[] {
  expectThat(typeof length === 'number' && length > 0, 'a length');
  const array: unknown[] = [];
  array[LAST_INDEX] = undefined;
  array.length = length;
  Reflect.deleteProperty(array, LAST_INDEX);
  return array;
}

/** An entry's value, with nothing in it yet. */
function shellOf(entry: unknown, others: readonly unknown[]): unknown {
  if (typeof entry === 'string') return entry;
  const [kind, detail] = listIn(entry);
  if (typeof kind === 'number') return {};
  switch (kind) {
    case 'Dictionary':
      return Object.create(null);
    case 'Array':
      return [];
    case 'Sparse':
      return holes(detail);
    case 'Map':
      return new Map();
    case 'Set':
      return new Set();
    case 'Date':
      expectThat(typeof detail === 'number' || detail === null, 'a time');
      return new Date(detail ?? NaN);
    case 'Symbol':
      expectThat(typeof detail === 'string', 'the key of a symbol');
      return Symbol.for(detail);
    default:
      expectThat(kind === 'Other', 'a kind of value');
      return itemAt(others, detail);
  }
}

function namesIn(shape: unknown): readonly string[] {
  const names = listIn(shape);
  expectThat(
    names.every((name) => typeof name === 'string'),
    'names',
  );
  return names;
}

function setOwn(record: Fields, name: string, value: unknown): void {
  // Assigning to `__proto__` would change the prototype.
  if (name !== '__proto__') record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Rebuilds the heap that `valueWriter` wrote: first every object, then what is in them, so that cycles close. */
export function valueReader(heap: unknown): ValueOf {
  expectThat(isRecord(heap), 'a heap');
  const entries = listIn(heap.entries);
  const shapes = listIn(heap.shapes).map(namesIn);
  const others = listIn(unflatten(heap.others as unknown[]));
  const values = entries.map((entry) => shellOf(entry, others));

  function valueOf(slot: unknown): unknown {
    // The checksum cannot tell -0 from 0, and a true -0 is in the heap.
    if (slot === 0) return 0;
    if (typeof slot !== 'object' || slot === null) return slot;
    const reference = listIn(slot);
    return reference.length ? itemAt(values, reference[0]) : undefined;
  }

  function fillRecord(record: Fields, entry: readonly unknown[], shapeAt: number): void {
    const names = itemAt(shapes, entry[shapeAt]);
    expectThat(entry.length === shapeAt + 1 + names.length, 'a value for each name');
    let at = shapeAt;
    for (const name of names) setOwn(record, name, valueOf(entry[++at]));
  }

  function forEachPair(entry: readonly unknown[], from: number, put: (key: unknown, value: unknown) => void): void {
    expectThat((entry.length - from) % 2 === 0, 'pairs');
    for (let at = from; at < entry.length; at += 2) put(valueOf(entry[at]), valueOf(entry[at + 1]));
  }

  function fill(shell: unknown, entry: readonly unknown[]): void {
    const [kind] = entry;
    if (typeof kind === 'number') fillRecord(shell as Fields, entry, 0);
    else if (kind === 'Dictionary') fillRecord(shell as Fields, entry, 1);
    else if (kind === 'Array') for (const slot of entry.slice(1)) (shell as unknown[]).push(valueOf(slot));
    else if (kind === 'Set') for (const slot of entry.slice(1)) (shell as Set<unknown>).add(valueOf(slot));
    else if (kind === 'Map') forEachPair(entry, 1, (key, value) => (shell as Map<unknown, unknown>).set(key, value));
    else if (kind === 'Sparse') {
      const array = shell as unknown[];
      forEachPair(entry, 2, (index, value) => {
        expectThat(typeof index === 'number' && index >>> 0 === index && index < array.length, 'an index');
        array[index] = value;
      });
    }
  }

  entries.forEach((entry, index) => {
    if (typeof entry !== 'string') fill(values[index], entry as unknown[]);
  });
  return valueOf;
}

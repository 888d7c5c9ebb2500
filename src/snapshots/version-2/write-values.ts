import { stringify } from 'devalue';
import type { Table } from '../../collections/collections.js';
import { nativeCollections } from '../../collections/native.js';
import { dataIn, indexesOf, isDense, kindOf, namesOf, refuse, refuseSymbols } from './storable.js';

/** A value where it is used: itself if JSON has it, `[]` for `undefined`, or `[index]` of its entry in the heap. */
export type Slot = string | number | boolean | null | readonly [] | readonly [number];

export type SlotOf = (value: unknown) => Slot;

/** The heap is flat, so that shared references and cycles keep their identity, and no depth can overflow a stack. */
export interface ValueWriter {
  readonly slotOf: SlotOf;
  /** The JSON of the heap: everything that the slots lead to. */
  readonly finish: () => string;
}

/** Entries become text in batches, which lets the garbage collector take them while they are young. */
const BATCH = 500;

/** A longer string is stored once however often it is used. A UUID, which seldom repeats, is not worth the look-up. */
const LONGEST_INLINE = 36;

const UNDEFINED = [] as const;

function isInline(value: unknown): value is string | number | boolean | null {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value === 'string') return value.length <= LONGEST_INLINE;
  return typeof value === 'boolean' || value === null;
}

/** Numbers each list of names, and adds it to `shapes` when it is new. */
function shapeNumbering(shapes: string[][]): (names: string[]) => number {
  const byText = new Map<string, number>();
  // Nearly every object is like the last one that began with the same name, which spares making its text.
  const byFirstName = new Map<string | undefined, { names: string[]; shape: number }>();
  return (names) => {
    const last = byFirstName.get(names[0]);
    if (last?.names.length === names.length && last.names.every((name, at) => name === names[at])) return last.shape;
    const text = JSON.stringify(names);
    const shape = byText.get(text) ?? shapes.push(names) - 1;
    byText.set(text, shape);
    byFirstName.set(names[0], { names, shape });
    return shape;
  };
}

export function isStorable(value: unknown): boolean {
  try {
    if (!isInline(value)) valueWriter().slotOf(value);
    return true;
  } catch {
    return false;
  }
}

export function valueWriter(): ValueWriter {
  // A table, since a state may hold more objects than one `Map` can.
  let references: Table<number>;
  let entries = 0;
  let unwritten: unknown[] = [];
  const texts: string[] = [];
  let batch: unknown[] = [];
  const others: unknown[] = [];
  const shapes: string[][] = [];
  const shapeOf = shapeNumbering(shapes);

  function slotOf(value: unknown): Slot {
    if (isInline(value)) return value;
    if (value === undefined) return UNDEFINED;
    let index = nativeCollections.get(references, value);
    if (index === undefined) {
      references = nativeCollections.set(references, value, (index = entries++));
      unwritten.push(value);
    }
    return [index];
  }

  function recordEntry(record: object, kind: 'Object' | 'Dictionary'): unknown[] {
    const names = namesOf(record);
    const entry: unknown[] = kind === 'Object' ? [shapeOf(names)] : [kind, shapeOf(names)];
    for (const name of names) entry.push(slotOf(dataIn(record, name)));
    return entry;
  }

  function arrayEntry(array: readonly unknown[]): unknown[] {
    refuseSymbols(array, 'Array');
    if (!isDense(array)) {
      return ['Sparse', array.length, ...indexesOf(array).flatMap((index) => [index, slotOf(array[index])])];
    }
    const entry: unknown[] = ['Array'];
    for (const item of array) entry.push(slotOf(item));
    return entry;
  }

  function objectEntry(value: object): unknown[] {
    const kind = kindOf(value);
    switch (kind) {
      case 'Object':
      case 'Dictionary':
        return recordEntry(value, kind);
      case 'Array':
        return arrayEntry(value as unknown[]);
      case 'Map':
        return [kind, ...[...(value as Map<unknown, unknown>)].flat().map(slotOf)];
      case 'Set':
        return [kind, ...[...(value as Set<unknown>)].map(slotOf)];
      case 'Date':
        // JSON writes the NaN of an invalid date as null.
        return [kind, (value as Date).getTime()];
      case 'Other':
        return [kind, others.push(value) - 1];
    }
  }

  function entryOf(value: unknown): unknown {
    switch (typeof value) {
      case 'object':
        return objectEntry(value as object);
      case 'string':
        return value;
      case 'function':
        return refuse(value, 'a function');
      case 'symbol':
        return ['Symbol', Symbol.keyFor(value) ?? refuse(value, 'a Symbol that is not from Symbol.for')];
      default:
        return ['Other', others.push(value) - 1];
    }
  }

  function endBatch(): void {
    if (batch.length) texts.push(JSON.stringify(batch).slice(1, -1));
    batch = [];
  }

  return {
    slotOf(value) {
      const slot = slotOf(value);
      if (!unwritten.length) return slot;
      // The list grows during the loop, as entries refer to further values.
      for (const each of unwritten) if (batch.push(entryOf(each)) === BATCH) endBatch();
      unwritten = [];
      return slot;
    },
    finish() {
      endBatch();
      const flatOthers = JSON.stringify(JSON.parse(stringify(others)));
      return `{"entries":[${texts.join()}],"others":${flatOthers},"shapes":${JSON.stringify(shapes)}}`;
    },
  };
}

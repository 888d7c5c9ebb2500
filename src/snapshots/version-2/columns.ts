import { isObject } from '../../options/show.js';
import { expectThat, type Fields, isRecord, itemAt } from '../malformed.js';
import type { ValueOf } from './read-values.js';
import { countRuns, isCount, type Reader, readRuns, readSteps, RunWriter, StepWriter, type Writer } from './runs.js';
import type { SlotOf } from './write-values.js';

/**
 * How one field of many records is stored. The library's own records go by column: they need no names repeated, no
 * identity and no check for getters, which is most of what a user's value costs.
 */
export interface Column {
  writer(slotOf: SlotOf): Writer;
  /** Checks that there are exactly `length` values. The reader may be called that often. */
  read(stored: unknown, length: number, valueOf: ValueOf): Reader;
  /** Whether a value, from either version of the format, is one that this field may hold. */
  accepts(value: unknown): boolean;
  /** Given for a field that some records lack. */
  readonly isIn?: (record: Fields, name: string) => boolean;
}

const converting = (convert: (value: unknown) => unknown, writer: Writer): Writer => ({
  add: (value) => writer.add(convert(value)),
  finish: () => writer.finish(),
});

export const valuesWhere = (accepts: Column['accepts']): Column => ({
  writer: (slotOf) => converting(slotOf, new RunWriter()),
  read: readRuns,
  accepts,
});

export const numbersWhere = (holds: (number: number) => boolean): Column => ({
  writer: () => new StepWriter(),
  read: readSteps,
  accepts: (value) => typeof value === 'number' && holds(value),
});

export const oneOf = (...choices: unknown[]): Column => ({
  writer: () => converting((value) => choices.indexOf(value), new RunWriter()),
  read: (stored, length) => readRuns(stored, length, (index) => itemAt(choices, index)),
  accepts: (value) => choices.includes(value),
});

export { isCount };

/** How many items the lists hold in all. */
function totalOf(lengths: unknown, lists: number): number {
  const nextLength = readRuns(lengths, lists, (each) => each);
  let total = 0;
  for (let left = lists; left > 0; left--) {
    const length = nextLength();
    expectThat(isCount(length), 'lengths');
    total += length;
  }
  return total;
}

/** The items of all the lists make one column. */
export const listOf = (item: Column): Column => ({
  writer(slotOf) {
    const lengths = new RunWriter();
    let items: Writer | undefined;
    return {
      add(list: Iterable<unknown>) {
        let length = 0;
        for (const each of list) {
          (items ??= item.writer(slotOf)).add(each);
          length++;
        }
        lengths.add(length);
      },
      finish: () => ({ items: items?.finish(), lengths: lengths.finish() }),
    };
  },
  read(stored, length, valueOf) {
    expectThat(isRecord(stored), 'lists');
    const total = totalOf(stored.lengths, length);
    if (!total) return () => [];
    const nextItem = item.read(stored.items, total, valueOf);
    return readRuns(stored.lengths, length, (count) => {
      const list: unknown[] = [];
      while (list.length < Number(count)) list.push(nextItem());
      return list;
    });
  },
  accepts(value) {
    if (!Array.isArray(value)) return false;
    // Unlike `every`, this stops at the first hole of a huge sparse array.
    for (let at = 0; at < value.length; at++) if (!(at in value && item.accepts(value[at]))) return false;
    return true;
  },
});

/**
 * A snapshot's one list of something, stored as any list is. Its items are made anew at each pass over it, since a
 * million of them at once take more memory than the state that they restore.
 */
export const longListOf = (item: Column): Column => ({
  ...listOf(item),
  read(stored, length, valueOf) {
    expectThat(isRecord(stored) && length === 1, 'one list');
    const total = totalOf(stored.lengths, length);
    return () => ({
      *[Symbol.iterator]() {
        if (!total) return;
        const nextItem = item.read(stored.items, total, valueOf);
        for (let left = total; left > 0; left--) yield nextItem();
      },
    });
  },
  accepts(value) {
    if (!isObject(value) || !(Symbol.iterator in value)) return false;
    for (const each of value as Iterable<unknown>) if (!item.accepts(each)) return false;
    return true;
  },
});

/** Lists that all have the same length. Each place has a column of its own, in which like values follow each other. */
export const tupleOf = (item: Column): Column => ({
  ...listOf(item),
  writer(slotOf) {
    const places: Writer[] = [];
    return {
      add: (list: readonly unknown[]) => list.forEach((each, at) => (places[at] ??= item.writer(slotOf)).add(each)),
      finish: () => Object.fromEntries(places.map((place, at) => [at, place.finish()])),
    };
  },
  read(stored, length, valueOf) {
    expectThat(isRecord(stored), 'places');
    const places = Object.values(stored).map((place) => item.read(place, length, valueOf));
    return () => places.map((next) => next());
  },
});

/** A field that may be missing. `undefined` counts as missing unless it is a value that the column takes. */
export function optional(column: Column): Column {
  const isIn: Column['isIn'] = column.accepts(undefined)
    ? (record, name) => name in record
    : (record, name) => record[name] !== undefined;
  return { ...column, isIn };
}

const ABSENT = Symbol();

/** Gives `ABSENT` for each row that lacks the field. */
function readOptional(column: Column, stored: unknown, length: number, valueOf: ValueOf): Reader {
  expectThat(isRecord(stored), 'an optional field');
  let left = countRuns(stored.rows);
  const nextRow = readSteps(stored.rows, left);
  const nextValue = column.read(stored.values, left, valueOf);
  let row = 0;
  function nextRowWithField(): number | undefined {
    if (!left--) return undefined;
    const found = nextRow();
    expectThat(isCount(found) && found >= row && found < length, 'rows in order');
    return found;
  }
  let wanted = nextRowWithField();
  return () => {
    if (row++ !== wanted) return ABSENT;
    wanted = nextRowWithField();
    return nextValue();
  };
}

/** Each field is a column. An optional one lists the rows that have it, and is left out if none has. */
export function recordOf<T>(
  columns: Record<keyof T & string, Column>,
  holds: (record: T) => boolean = () => true,
): Column {
  const fields = Object.entries<Column>(columns).map(([name, column]) => ({ name, column, isIn: column.isIn }));
  // Optional fields come last, so that all records share the start of their shape.
  fields.sort((a, b) => Number(Boolean(a.isIn)) - Number(Boolean(b.isIn)));
  return {
    writer(slotOf) {
      const writers = fields.map(({ name, column, isIn }) => ({
        name,
        isIn,
        values: column.writer(slotOf),
        rows: undefined as Writer | undefined,
      }));
      let row = 0;
      return {
        add(record: Fields) {
          for (const field of writers) {
            if (field.isIn) {
              if (!field.isIn(record, field.name)) continue;
              (field.rows ??= new StepWriter()).add(row);
            }
            field.values.add(record[field.name]);
          }
          row++;
        },
        finish: () =>
          Object.fromEntries(
            writers.map(({ name, isIn, values, rows }) => [
              name,
              isIn ? rows && { rows: rows.finish(), values: values.finish() } : values.finish(),
            ]),
          ),
      };
    },
    read(stored, length, valueOf) {
      expectThat(isRecord(stored), 'records');
      const readers = fields
        .filter(({ name, isIn }) => !isIn || stored[name] !== undefined)
        .map(({ name, column, isIn }) => ({
          name,
          next: isIn ? readOptional(column, stored[name], length, valueOf) : column.read(stored[name], length, valueOf),
        }));
      return () => {
        const record: Fields = {};
        for (const { name, next } of readers) {
          const value = next();
          if (value !== ABSENT) record[name] = value;
        }
        return record;
      };
    },
    accepts: (record) =>
      isRecord(record) &&
      fields.every(({ name, column, isIn }) => isIn?.(record, name) === false || column.accepts(record[name])) &&
      holds(record as T),
  };
}

/** A record whose further fields are stored together, as one value. */
export function withOthers(columns: Record<string, Column>): Column {
  const split = recordOf({ others: valuesWhere(isRecord), ...columns });
  const toSplit = (record: unknown): object => ({
    ...(record as Fields),
    others: Object.fromEntries(Object.entries(record as Fields).filter(([name]) => !Object.hasOwn(columns, name))),
  });
  const joined = ({ others, ...rest }: Fields): Fields => ({ ...(others as Fields), ...rest });
  return {
    writer: (slotOf) => converting(toSplit, split.writer(slotOf)),
    read(stored, length, valueOf) {
      const next = split.read(stored, length, valueOf);
      return () => joined(next() as Fields);
    },
    accepts: (record) => isRecord(record) && split.accepts(toSplit(record)),
  };
}

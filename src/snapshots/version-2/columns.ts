import { expectThat, type Fields, isRecord, itemAt } from '../malformed.js';
import type { ValueOf } from './read-values.js';
import { readRuns, readSteps, RunWriter, StepWriter, type Writer } from './runs.js';
import type { SlotOf } from './write-values.js';

/**
 * How one field of many records is stored. The library's own records go by column: they need no names repeated, no
 * identity and no check for getters, which is most of what a user's value costs.
 */
export interface Column {
  writer(slotOf: SlotOf): Writer;
  /** Gives exactly `length` values. */
  read(stored: unknown, length: number, valueOf: ValueOf): readonly unknown[];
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

export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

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
    const lengths = readRuns(stored.lengths, length, (each) => each);
    expectThat(lengths.every(isCount), 'lengths');
    const total = lengths.reduce((sum, each) => sum + each, 0);
    const items = total ? item.read(stored.items, total, valueOf) : [];
    let at = 0;
    return lengths.map((each) => items.slice(at, (at += each)));
  },
  accepts(value) {
    if (!Array.isArray(value)) return false;
    // Unlike `every`, this stops at the first hole of a huge sparse array.
    for (let at = 0; at < value.length; at++) if (!(at in value && item.accepts(value[at]))) return false;
    return true;
  },
});

/** A field that may be missing. `undefined` counts as missing unless it is a value that the column takes. */
export function optional(column: Column): Column {
  const isIn: Column['isIn'] = column.accepts(undefined)
    ? (record, name) => name in record
    : (record, name) => record[name] !== undefined;
  return { ...column, isIn };
}

/** Each field is a column. An optional one lists the rows that have it, and is left out if none has. */
export function recordOf<T>(
  columns: Record<keyof T & string, Column>,
  holds: (record: T) => boolean = () => true,
): Column {
  const fields = Object.entries<Column>(columns).map(([name, column]) => ({ name, column, isIn: column.isIn }));
  // A required field comes first, as reading it makes the records.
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
      const records: Fields[] = [];
      for (const { name, column, isIn } of fields) {
        const field = stored[name];
        if (!isIn) {
          column.read(field, length, valueOf).forEach((value, row) => ((records[row] ??= {})[name] = value));
        } else if (field !== undefined) {
          expectThat(isRecord(field), 'an optional field');
          const rows = readSteps(field.rows);
          const values = column.read(field.values, rows.length, valueOf);
          rows.forEach((row, at) => (itemAt(records, row)[name] = values[at]));
        }
      }
      return records;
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
    read: (stored, length, valueOf) => (split.read(stored, length, valueOf) as Fields[]).map(joined),
    accepts: (record) => isRecord(record) && split.accepts(toSplit(record)),
  };
}

import type { TimeDomain } from 'rxjs-event-time';
import type { Sample } from '../model/setup.js';
import { parseNumber, toDurationArgument } from '../model/time.js';
import { type Expression, literal, written } from './expression.js';

/** One field of a part. What it cannot read it passes on as text, so that the complaint is the library's own. */
export interface Parameter {
  readonly label: string;
  readonly initial: string;
  readonly read: (text: string) => Expression;
  /** Makes the field a menu. */
  readonly options?: readonly string[];
  /** The field may stay blank, which leaves the option out. */
  readonly isOptional?: boolean;
}

export interface Arguments {
  readonly domain: TimeDomain;
  readonly isAggregated: boolean;
  readonly arg: (index: number) => Expression;
  /** An options object holding that argument, or nothing if it is as it was at first. */
  readonly option: (name: string, index: number) => Expression[];
}

/** One entry of a menu, such as a kind of window. */
export interface Part {
  readonly label: string;
  readonly parameters?: readonly Parameter[];
  /** Absent where the library's default applies. */
  readonly express?: (args: Arguments) => Expression;
}

export type Catalog = Readonly<Record<string, Part>>;

export const durationOf = (text: string): Expression => literal(toDurationArgument(text));

export const duration = (label: string, initial: string): Parameter => ({
  label,
  initial,
  read: durationOf,
  isOptional: initial === '',
});

export const number = (label: string, initial: string): Parameter => ({
  label,
  initial,
  read: (typed) => literal(parseNumber(typed) ?? typed),
});

export const text = (label: string, initial: string): Parameter => ({ label, initial, read: literal });

export const menu = (label: string, ...options: [string, ...string[]]): Parameter => ({
  ...text(label, options[0]),
  options,
});

export const isMarked = written('(e) => e.marked === true', (e: Sample) => e.marked === true);

export const distance = written('(a, b) => Math.abs(a.value - b.value)', (a: Sample, b: Sample) =>
  Math.abs(a.value - b.value),
);

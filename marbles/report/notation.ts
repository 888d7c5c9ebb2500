import type { Dropped, Pane, TimeWindow } from '../../operators/index.js';
import { printTime } from '../times.js';
import { isObject, type Letters, printBare, printValue } from './values.js';

// Failures print panes, results and drops just as tests write them, so a correct line can be pasted into `where`.

export type AnyPane = Pane<unknown, unknown>;
export type AnyDrop = Dropped<unknown, unknown>;

/** What a keyed operator emits. */
export interface AnyResult extends Partial<Record<'value' | 'element' | 'elements' | 'left' | 'right', unknown>> {
  readonly key: unknown;
  readonly time: number;
  readonly status?: string;
  readonly outcome?: string;
  readonly since?: number;
}

export const isPane = (output: unknown): output is AnyPane =>
  isObject(output) && 'window' in output && 'value' in output && 'timing' in output;

export const printWindow = ({ start, end }: TimeWindow): string =>
  start === -Infinity && end === Infinity ? 'global' : `[${printTime(start)}, ${printTime(end)})`;

export const printKey = (key: unknown): string => (key === undefined ? '' : printBare(key));

export const printKeyedWindow = ({ key, window }: Pick<AnyPane, 'key' | 'window'>): string =>
  `${printKey(key)} ${printWindow(window)}`.trim();

export const PANE_WORDS = ['early', 'onTime', 'late', 'purged', 'final'];

export const wordsOf = ({ timing, result, isFinal }: AnyPane): string[] => [
  timing,
  ...(result === 'FIRE_AND_PURGE' ? ['purged'] : []),
  ...(isFinal ? ['final'] : []),
];

export const isResult = (output: unknown): output is AnyResult =>
  isObject(output) &&
  'key' in output &&
  'time' in output &&
  typeof output.time === 'number' &&
  ['value', 'status', 'outcome', 'left'].some((name) => name in output);

export const RESULT_WORDS = 'firing resolved stale advanced matched timedOut cancelled superseded unfinished'.split(
  ' ',
);

export const printKeyedTime = ({ key, time }: AnyResult): string => `${printKey(key)} @${printTime(time)}`.trim();

export const wordOf = ({ status, outcome }: AnyResult): string | undefined => status ?? outcome;

/** What a result holds: a process's value, or the elements of an alert, a pattern or a join. */
export function contentsOf(result: AnyResult): unknown {
  if ('value' in result) return result.value;
  if ('element' in result) return result.element;
  return result.elements ?? [result.left, result.right].filter((side) => side !== undefined);
}

export function printOutput(output: unknown, letters?: Letters): string {
  if (letters?.has(output)) return printValue(output, letters);
  if (isPane(output)) {
    return `${printKeyedWindow(output)} ${wordsOf(output).join(' ')} = ${printBare(output.value, letters)}`;
  }
  if (!isResult(output)) return printValue(output, letters);
  const since = output.since === undefined ? undefined : `since ${printTime(output.since)}`;
  const heading = [printKeyedTime(output), wordOf(output), since].filter(Boolean).join(' ');
  return `${heading} = ${printBare(contentsOf(output), letters)}`;
}

export const printDrop = (drop: AnyDrop, letters?: Letters): string =>
  drop.reason === 'unfired'
    ? `${printKeyedWindow(drop)} unfired = ${drop.count}`
    : `${drop.reason} ${printBare(drop.element, letters)}`;

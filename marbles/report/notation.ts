import type { Dropped, Pane, TimeWindow } from '../../operators/index.js';
import { printTime } from '../times.js';
import { isObject, type Letters, printBare, printValue } from './values.js';

// Failures print panes and drops just as tests write them, so a correct line can be pasted into `where`.

export type AnyPane = Pane<unknown, unknown>;
export type AnyDrop = Dropped<unknown, unknown>;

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

export const printOutput = (output: unknown, letters?: Letters): string =>
  isPane(output)
    ? `${printKeyedWindow(output)} ${wordsOf(output).join(' ')} = ${printBare(output.value, letters)}`
    : printValue(output, letters);

export const printDrop = (drop: AnyDrop, letters?: Letters): string =>
  drop.reason === 'unfired'
    ? `${printKeyedWindow(drop)} unfired = ${drop.count}`
    : `${drop.reason} ${printBare(drop.element, letters)}`;

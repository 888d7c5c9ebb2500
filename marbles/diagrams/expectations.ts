import { refuse } from '../checks.js';
import {
  type AnyDrop,
  contentsOf,
  isPane,
  isResult,
  PANE_WORDS,
  printDrop,
  printKeyedTime,
  printKeyedWindow,
  printWindow,
  RESULT_WORDS,
  wordOf,
  wordsOf,
} from '../report/notation.js';
import { isObject, type Letters, printBare, printError, printValue } from '../report/values.js';
import { printTime, readTime } from '../times.js';
import { isLetter, type Marble } from './diagram.js';
import { deepEqual } from './equal.js';
import { type Arrival, lettersOf } from './input.js';
import { CALLER } from './marble-test.js';
import { COMPLETION, type Observation } from './observation.js';

/** What should happen at one time. */
export interface Expectation {
  readonly time: number;
  readonly text: string;
  readonly matches: (observation: Observation) => boolean;
  /** Prints what happened instead, in the form of `text`. */
  readonly printActual?: (observation: Observation) => string;
}

type Matcher = Omit<Expectation, 'time'>;
type Legend = Readonly<Record<string, unknown>>;

const WINDOW_LINE = /^(?:(.*?) )??(?:global|\[([^,]+),([^)]+)\))((?: \w+)*) ?= ?(.+)$/;
const RESULT_LINE = /^(?:(.*?) )??@([^ =]+)(?: (?!since )(\w+))?(?: since ([^ =]+))? ?= ?(.+)$/;
const DROPPED_ELEMENT = /^(late|invalid|tooFarAhead|unassigned) ./;

const squeeze = (text: string): string => text.trim().replace(/\s+/g, ' ');

export function expectedOutputs(
  marbles: readonly Marble[],
  where: Legend,
  arrivals: readonly Arrival[],
): Expectation[] {
  const letters = lettersOf(arrivals);
  return marbles.map(({ time, symbol }) => {
    if (symbol === '|') return { time, text: COMPLETION, matches: ({ kind }) => kind === 'complete' };
    if (symbol === '#') return { time, ...errorMatcher(where['#']) };
    const meaning = where[symbol];
    if (isObject(meaning)) return { time, ...fieldMatcher(meaning, letters) };
    const matcher = meaning === undefined ? elementMatcher(symbol, arrivals) : resultMatcher(symbol, meaning, letters);
    return { time, ...(matcher ?? paneMatcher(symbol, meaning, letters)) };
  });
}

export function expectedDrops(marbles: readonly Marble[], where: Legend, letters: Letters): Expectation[] {
  return marbles.map((marble) => {
    if (!isLetter(marble)) refuse(CALLER, 'the end of dropped', marble.symbol, 'remove it: only expected has an end');
    const text = readDrop(marble.symbol, where[marble.symbol]);
    return {
      time: marble.time,
      text: `drop ${text}`,
      matches: ({ value }) => squeeze(printDrop(value as AnyDrop, letters)) === text,
    };
  });
}

function errorMatcher(part: unknown = ''): Matcher {
  if (typeof part !== 'string') refuse(CALLER, "where['#']", part, 'pass text that the error must contain');
  return {
    text: part ? `an error with ${printValue(part)}` : 'an error',
    matches: ({ kind, value }) => kind === 'error' && printError(value).includes(part),
  };
}

function fieldMatcher(fields: object, letters: Letters): Matcher {
  const names = Object.keys(fields);
  const pick = (output: object): object =>
    Object.fromEntries(names.filter((name) => name in output).map((name) => [name, Reflect.get(output, name)]));
  // Anything but a plain object is expected whole, or a longer list or any Set would pass.
  const isPartial = Object.getPrototypeOf(fields) === Object.prototype;
  const comparedPart = (output: unknown): unknown => (isPartial && isObject(output) ? pick(output) : output);
  const wanted = comparedPart(fields);
  return {
    text: printValue(wanted, letters),
    matches: ({ kind, value }) => kind === 'next' && deepEqual(comparedPart(value), wanted),
    printActual: ({ kind, value, text }) => (kind === 'next' ? printValue(comparedPart(value), letters) : text),
  };
}

function elementMatcher(letter: string, arrivals: readonly Arrival[]): Matcher | undefined {
  const own = arrivals.filter(({ symbol }) => symbol === letter);
  if (!own.length) return undefined;
  return {
    text: letter,
    matches: ({ kind, value }) => kind === 'next' && own.some(({ element }) => deepEqual(value, element)),
  };
}

/** Reads `key @time word since time = value`. */
function resultMatcher(letter: string, meaning: unknown, letters: Letters): Matcher | undefined {
  const match = typeof meaning === 'string' && !readWindowLine(meaning) && RESULT_LINE.exec(squeeze(meaning));
  if (!match) return undefined;
  const [text, key = '', time, word, since, value] = match;
  if (Number.isNaN(readTime(time) + readTime(since ?? 0)) || (word && !RESULT_WORDS.includes(word))) {
    const cure = `write a result, such as 'key @5m matched = a b', with no word but ${RESULT_WORDS.join(', ')}`;
    refuse(CALLER, `where.${letter}`, meaning, cure);
  }
  const subject = `${key} @${printTime(readTime(time))}`.trim();
  return {
    text,
    matches: ({ kind, value: result }) =>
      kind === 'next' &&
      isResult(result) &&
      squeeze(printKeyedTime(result)) === subject &&
      (word === undefined || word === wordOf(result)) &&
      (since === undefined || readTime(since) === result.since) &&
      squeeze(printBare(contentsOf(result), letters)) === value,
  };
}

function paneMatcher(letter: string, meaning: unknown, letters: Letters): Matcher {
  const line = readWindowLine(meaning);
  if (!line) {
    refuse(CALLER, `where.${letter}`, meaning, "write a pane, such as '[0, 10) = a b' or 'key [0, 1h) early = 5'");
  }
  const { subject, words, value } = line;
  if (!words.every((word) => PANE_WORDS.includes(word))) {
    refuse(CALLER, `where.${letter}`, meaning, `between the window and = use only ${PANE_WORDS.join(', ')}`);
  }
  return {
    text: [subject, ...words, '=', value].join(' '),
    matches: ({ kind, value: pane }) =>
      kind === 'next' &&
      isPane(pane) &&
      squeeze(printKeyedWindow(pane)) === subject &&
      words.every((word) => wordsOf(pane).includes(word)) &&
      squeeze(printBare(pane.value, letters)) === value,
  };
}

/** Gives the text that `printDrop` would. */
function readDrop(letter: string, meaning: unknown): string {
  const line = readWindowLine(meaning);
  if (line?.words.join() === 'unfired') return `${line.subject} unfired = ${line.value}`;
  if (typeof meaning === 'string' && DROPPED_ELEMENT.test(squeeze(meaning))) return squeeze(meaning);
  return refuse(CALLER, `where.${letter}`, meaning, "write a drop, such as 'late c' or '[0, 10) unfired = 2'");
}

/** Reads `key [start, end) words = value`. The subject is the key and the window, with the units that are printed. */
function readWindowLine(text: unknown): { subject: string; words: string[]; value: string } | undefined {
  const match = typeof text === 'string' && WINDOW_LINE.exec(squeeze(text));
  if (!match) return undefined;
  const [, key = '', start, end, words = '', value = ''] = match;
  const window = start ? { start: readTime(start), end: readTime(end) } : { start: -Infinity, end: Infinity };
  if (Number.isNaN(window.start) || Number.isNaN(window.end)) return undefined;
  return { subject: `${key} ${printWindow(window)}`.trim(), words: words.split(' ').filter(Boolean), value };
}

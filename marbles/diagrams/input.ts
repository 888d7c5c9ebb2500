import { refuse } from '../checks.js';
import { isObject, type Letters } from '../report/values.js';
import { printTime, requireTime } from '../times.js';
import { isLetter, type Marble, readDiagram } from './diagram.js';
import { CALLER, type MarbleElement, type MarbleTest } from './marble-test.js';

/** A marble to play, with its element if it is a letter. */
export interface Arrival extends Marble {
  readonly element?: unknown;
  /** How the timeline shows it. */
  readonly label: string;
}

type InputOptions = Pick<MarbleTest<unknown, object>, 'input' | 'times' | 'right' | 'rightTimes' | 'values'>;

/** The option that has the event times of each diagram. */
const TIMES = { input: 'times', right: 'rightTimes' } as const;

const defaultElement = (letter: string, time: number): MarbleElement => ({ letter, time });

export function readInput(test: InputOptions, name: keyof typeof TIMES, frame: number): Arrival[] {
  const { [TIMES[name]]: times, values = defaultElement } = test;
  if (name === 'right' && test.right === undefined && times === undefined) return [];
  const marbles = readDiagram(name, test[name], frame);
  if (typeof values !== 'function') {
    if (!isObject(values)) refuse(CALLER, 'values', values, 'pass an object with an element for each letter');
    if (times !== undefined) {
      refuse(CALLER, TIMES[name], times, 'remove it, or make values a function that puts the time in each element');
    }
    return lookUp(marbles, values);
  }

  const eventTimes = times === undefined ? undefined : readTimes(name, times, marbles.filter(isLetter).length);
  return marbles.map((marble, index) => {
    const { symbol } = marble;
    if (!isLetter(marble)) return { ...marble, label: symbol };
    const time = eventTimes?.[index] ?? marble.time;
    return { ...marble, element: values(symbol, time), label: eventTimes ? `${symbol}@${printTime(time)}` : symbol };
  });
}

/** Gives each letter its entry in `values`. */
export const lookUp = (marbles: readonly Marble[], values: Readonly<Record<string, unknown>>): Arrival[] =>
  marbles.map((marble) => {
    const { symbol } = marble;
    if (isLetter(marble) && !(symbol in values)) refuse(CALLER, 'values', values, `add an element for ${symbol}`);
    return { ...marble, element: values[symbol], label: symbol };
  });

function readTimes(name: keyof typeof TIMES, times: unknown, letterCount: number): number[] {
  if (typeof times !== 'string')
    refuse(CALLER, TIMES[name], times, "pass text with a time for each letter, such as '1 12'");
  const words = times.split(/\s+/).filter(Boolean);
  if (words.length !== letterCount) {
    refuse(CALLER, TIMES[name], times, `give one time for each letter of ${name}: ${letterCount}, not ${words.length}`);
  }
  return words.map((word) => requireTime(CALLER, `an entry of ${TIMES[name]}`, word));
}

/** Only objects get their letter back: a number in a pane may as well be a sum as an element. */
export const lettersOf = (arrivals: readonly Arrival[]): Letters =>
  new Map(arrivals.filter(({ element }) => isObject(element)).map(({ element, symbol }) => [element, symbol]));

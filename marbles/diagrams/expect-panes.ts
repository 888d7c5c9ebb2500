import { checkOptions, refuse } from '../checks.js';
import { isObject } from '../report/values.js';
import { requireTime } from '../times.js';
import { readDiagram, readUnsubscription } from './diagram.js';
import { explain, firstDifference } from './difference.js';
import { expectedDrops, expectedOutputs } from './expectations.js';
import { lettersOf, readInput } from './input.js';
import { CALLER, type MarbleElement, type MarbleTest } from './marble-test.js';
import { play } from './play.js';

const OPTIONS = [
  'input',
  'times',
  'expected',
  'dropped',
  'unsubscribe',
  'frame',
  'values',
  'where',
  'pipe',
  'right',
  'rightTimes',
];

/**
 * Plays a marble diagram through a pipe in virtual time, and compares the outputs and drops with those expected.
 * At a difference it throws an `Error` that holds a timeline, so it works under any test runner.
 *
 * @example
 * expectPanes({
 *   input:    '-a--b--c--|',
 *   times:    ' 7  2  12',
 *   expected: '-------x--(y|)',
 *   where: { x: '[0, 10) = a b', y: '[10, 20) = c' },
 *   pipe: (source, probe) =>
 *     source.pipe(windowByEventTime({ ...probe, window: tumbling(10), timestamp: (e) => e.time })),
 * });
 */
export function expectPanes<Out>(test: MarbleTest<MarbleElement, Out> & { readonly values?: undefined }): void;
/** The same, with elements of your own from `values`. */
export function expectPanes<T, Out>(test: MarbleTest<T, Out> & { readonly values: object }): void;
export function expectPanes<T>(given: MarbleTest<T, unknown>): void {
  const test = given as MarbleTest<unknown, unknown>;
  checkOptions(CALLER, test, OPTIONS);
  const { expected, dropped = '', unsubscribe, where = {}, pipe } = test;
  if (typeof pipe !== 'function') refuse(CALLER, 'pipe', pipe, 'pass a function: (source, probe) => source.pipe(…)');
  if (!isObject(where)) refuse(CALLER, 'where', where, "pass an object such as { x: '[0, 10) = a b' }");
  const frame = requireTime(CALLER, 'frame', test.frame ?? 1);
  if (frame < 1) refuse(CALLER, 'frame', test.frame, 'use 1 ms or more');

  const arrivals = readInput(test, 'input', frame);
  const right = readInput(test, 'right', frame);
  const letters = lettersOf([...arrivals, ...right]);
  const wantedOutputs = expectedOutputs(readDiagram('expected', expected, frame), where, [...arrivals, ...right]);
  const wantedDrops = expectedDrops(readDiagram('dropped', dropped, frame), where, letters);
  const unsubscribeAt = unsubscribe === undefined ? undefined : readUnsubscription(unsubscribe, frame);

  const { outputs, drops, timeline } = play({ arrivals, right, letters, frame, unsubscribeAt, pipe });

  const [difference] = [firstDifference('output', wantedOutputs, outputs), firstDifference('drop', wantedDrops, drops)]
    .filter((each) => each !== undefined)
    .sort((a, b) => a.time - b.time);
  if (!difference) return;
  const failure = outputs.find(({ kind }) => kind === 'error');
  throw new Error(explain(difference, timeline), failure && { cause: failure.value });
}

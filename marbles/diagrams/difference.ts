import { printTable } from '../report/table.js';
import { linesOf, printWatermark, type Row, type Timeline } from '../report/timeline.js';
import { printTime } from '../times.js';
import type { Expectation } from './expectations.js';
import { CALLER } from './marble-test.js';
import type { Observation } from './observation.js';

/** The first place where two lists part. One of them may have run out. */
export interface Difference {
  readonly subject: 'output' | 'drop';
  readonly time: number;
  readonly expected: Expectation | undefined;
  readonly actual: Observation | undefined;
}

const NO_PROBE = "To see drops, windows and the watermark, spread probe into the window operator's options.";

export function firstDifference(
  subject: Difference['subject'],
  expectations: readonly Expectation[],
  observations: readonly Observation[],
): Difference | undefined {
  for (let index = 0; index < Math.max(expectations.length, observations.length); index++) {
    const expected = expectations[index];
    const actual = observations[index];
    if (expected && expected.time === actual?.time && expected.matches(actual)) continue;
    return { subject, time: Math.min(expected?.time ?? Infinity, actual?.time ?? Infinity), expected, actual };
  }
  return undefined;
}

export function explain({ subject, time, expected, actual }: Difference, timeline: Timeline): string {
  const isMissing = actual?.time !== time;
  const marked = isMissing ? timeline.insert(time, `missing: ${expected?.text}`) : actual.line;
  const row = timeline.rows.find((each) => linesOf(each).includes(marked));
  const isProbed = timeline.rows.some(({ watermark }) => watermark !== undefined);
  const nothing = `no further ${subject}`;
  const actualText = actual && (expected?.printActual?.(actual) ?? actual.text);
  return [
    `${CALLER}: the first difference is at time ${printTime(time)}${row ? watermarkClause(row, isMissing) : ''}.`,
    `  expected ${expected ? `at ${printTime(expected.time)}: ${expected.text}` : nothing}`,
    `  received ${actual ? `at ${printTime(actual.time)}: ${actualText}` : nothing}`,
    '',
    printTable(timeline.rows, marked),
    ...(isProbed ? [] : ['', NO_PROBE]),
  ].join('\n');
}

function watermarkClause(row: Row, isMissing: boolean): string {
  const watermark = printWatermark(row);
  const { nextDeadline, queued } = row;
  const queue = isMissing && queued ? `; ${queued} still queued` : '';
  if (!watermark) return queue;
  const deadline = isMissing && nextDeadline !== undefined ? ` and nothing due before ${printTime(nextDeadline)}` : '';
  return `, with the watermark at ${watermark}${deadline}${queue}`;
}

import * as lib from '../src/index.js';
import { eventMachine, key, timestamp } from './machine.js';

// The machines behind src/snapshots/fixtures/rule-of-order.jsonl. Cases may be added, but never changed.

const n = (each) => each.n;
const isOdd = (each) => each.n % 2 === 1;
const timing = { timestamp, key, watermark: lib.boundedOutOfOrderness(8, { idleAfter: 8 }) };

const summing = {
  ...timing,
  onElement: (state, each, { time }) => ({ state: { sum: (state?.sum ?? 0) + each.n, due: time + 20 } }),
  deadline: ({ due }) => due,
  onDeadline: ({ sum }) => ({ state: undefined, emit: [sum] }),
};

const pattern = {
  ...timing,
  steps: [isOdd, isOdd, isOdd, isOdd],
  within: 25,
  outcomes: ['advanced', 'matched', 'timedOut', 'superseded', 'unfinished'],
};

export const keyedCases = [
  ['windows in order', eventMachine({ ...timing, window: lib.tumbling(40), order: { thenBy: n } })],
  [
    'aggregated sessions in order',
    eventMachine({ ...timing, window: lib.session(9), order: true, aggregate: lib.sumOf(n), distinctBy: n }),
  ],
  ['a process', lib.createProcessMachine(summing)],
  ['a process with distinctBy', lib.createProcessMachine({ ...summing, distinctBy: isOdd })],
  ['an alert, fired and pending', lib.createAlertMachine({ ...timing, when: isOdd, for: 10, maxGap: 20 })],
  ['a pattern', lib.createMatchMachine(pattern)],
  ['a race', lib.createMatchMachine({ ...pattern, again: 'race' })],
];

import { readFileSync } from 'node:fs';
import * as N from 'fp-ts/lib/number.js';
import * as lib from '../src/index.js';
import { clock, element, end, eventMachine, processingMachine, watermark } from './machine.js';

// The machines behind src/snapshots/fixtures. Cases may be added, but never changed: their text is released.

const n = (each) => each.n;
const isSeven = (each) => each.n === 7;
const count = lib.countTrigger(3);
const base = { window: lib.tumbling(20), allowedLateness: 15, watermark: lib.boundedOutOfOrderness(2) };

const windows = {
  tumbling: lib.tumbling(20, { offset: 3 }),
  sliding: lib.sliding(25, 10),
  session: lib.session(4),
  'session with a gap per element': lib.session(n),
  global: lib.globalWindow(),
  'calendar day': lib.calendar('day', { timeZone: 'Europe/Berlin' }),
  'calendar week': lib.calendar('week', { timeZone: 'Asia/Tokyo', weekStartsOn: 0 }),
  'calendar month': lib.calendar('month', { timeZone: 'UTC' }),
  'calendar year': lib.calendar('year', { timeZone: 'America/Havana' }),
  custom: { name: 'ten from its time', assign: (_each, time) => [{ start: time, end: time + 10 }] },
};

const triggers = {
  eventTimeTrigger: lib.eventTimeTrigger(),
  processingTimeTrigger: lib.processingTimeTrigger(),
  countTrigger: count,
  neverTrigger: lib.neverTrigger(),
  purgingTrigger: lib.purgingTrigger(count),
  deltaTrigger: lib.deltaTrigger(2, (a, b) => Math.abs(a.n - b.n)),
  continuousEventTimeTrigger: lib.continuousEventTimeTrigger(7),
  continuousProcessingTimeTrigger: lib.continuousProcessingTimeTrigger(7),
  processingTimeoutTrigger: lib.processingTimeoutTrigger(count, 9),
  anyOf: lib.anyOf(count, lib.delayTrigger(9), lib.eventTimeTrigger()),
  allOf: lib.allOf(lib.countTrigger(2), lib.eventTimeTrigger()),
  earlyAndLate: lib.earlyAndLate({ early: lib.delayTrigger(9), late: count }),
  'earlyAndLate with defaults': lib.earlyAndLate(),
  elementTrigger: lib.elementTrigger(isSeven),
  closeOn: lib.closeOn(isSeven),
  delayTrigger: lib.delayTrigger(9, { after: 'last' }),
  countOrTimeoutTrigger: lib.countOrTimeoutTrigger(3, 9),
};

const aggregates = {
  countOf: lib.countOf(),
  ...Object.fromEntries(
    ['sumOf', 'minOf', 'maxOf', 'meanOf', 'countDistinctOf', 'firstOf', 'lastOf'].map((name) => [name, lib[name](n)]),
  ),
  reducing: lib.reducing((a, b) => ({ n: a.n + b.n })),
  folding: lib.folding([], (list, each) => [...list, each.n]),
  fromMonoid: lib.fromMonoid(N.MonoidProduct, n),
  fromSemigroup: lib.fromSemigroup(N.SemigroupSum, n),
  combine: lib.combine({ mean: lib.meanOf(n), count: lib.countOf() }),
};

const casesOf = (option, parts) =>
  Object.entries(parts).map(([name, part]) => [`${option} ${name}`, eventMachine({ ...base, [option]: part })]);

export const snapshotCases = [
  ...casesOf('window', windows),
  ...casesOf('trigger', triggers),
  ...casesOf('aggregate', aggregates),
  ...casesOf('evictor', { countEvictor: lib.countEvictor(1, { when: 'after' }) }),
  ...casesOf('watermark', {
    'idle partitions': lib.boundedOutOfOrderness(2, { idleAfter: 8, partition: (each) => each.key }),
  }),
  ['shared slices', eventMachine({ ...base, window: windows.sliding, aggregate: aggregates.meanOf })],
  [
    'sessions fired early',
    eventMachine({
      ...base,
      window: windows.session,
      trigger: lib.anyOf(lib.countTrigger(2), triggers.eventTimeTrigger),
    }),
  ],
  ['processing time', processingMachine({ window: base.window })],
];

const sent = (key, at, value, now) => element({ key, at, n: value }, now);

export const beforeSaving = [
  sent('a', 12, 3, 100),
  sent('b', 5, 9, 101),
  sent('a', 18, 7, 102),
  sent('a', 26, 1, 104),
  sent('b', 27, 2, 105),
  sent('a', 11, 4, 106),
  sent('a', 29, 5, 108),
];

export const afterRestoring = [
  clock(112),
  sent('a', 15, 7, 113),
  sent('b', 1, 2, 113),
  clock(118),
  sent('a', 31, 8, 119),
  watermark(45),
  clock(140),
  end,
];

/** Each has a snapshot that a release wrote, and what the unbroken run went on to emit. Never write them again. */
export function fixturesOf(version) {
  const text = readFileSync(new URL(`../src/snapshots/fixtures/version-${version}.jsonl`, import.meta.url), 'utf8');
  const fixtures = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return new Map(fixtures.map((fixture) => [fixture.name, fixture]));
}

/** What a run gave, in JSON. */
export const outcomeOf = ({ panes, dropped }) =>
  JSON.parse(
    JSON.stringify({ panes, dropped }, (_name, value) =>
      typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
    ),
  );

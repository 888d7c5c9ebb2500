import { readFileSync } from 'node:fs';
import fc from 'fast-check';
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

const hundredFrom = (each) => Array.from({ length: 100 }, (_, step) => (each.n - 4) * step);

/** Adds a hundred numbers for each element, which is enough for a histogram. */
function hundredfold(aggregate) {
  const add = (sofar, each) => hundredFrom(each).reduce((sum, number) => aggregate.add(sum, number, 0), sofar);
  return { name: aggregate.name, initial: aggregate.initial, clone: aggregate.clone, result: aggregate.result, add };
}

/** Sets more timers than a combinator keeps in one list. */
const manyTimers = {
  name: 'manyTimers',
  initial: null,
  onElement: (_state, { at }) => ({
    timers: Array.from({ length: 20 }, (_, step) => lib.registerEventTimeTimer(at + 5 + step)),
  }),
  onEventTime: (_state, time) => (time % 4 ? 'CONTINUE' : 'FIRE'),
};

/** An accumulator with every kind of entry of the heap, and a result that shows them all. */
const everyKindOfValue = {
  name: 'everyKindOfValue',
  initial: null,
  add(_sofar, each) {
    const shared = JSON.parse(`{"__proto__":${each.n}}`);
    const all = [shared, new Map([[shared, new Set([1n, NaN, -0, undefined])]]), new Date(each.at), new Date(NaN)];
    all.push(Object.assign(Object.create(null), { text: '<\ud800'.repeat(20) }), Object.assign([], { 7: /a/g }));
    all.push(Symbol.for('s'), new Uint8Array([each.n]));
    return all;
  },
  clone: (all) => all,
  result: (all) => [fc.stringify(all), all[1].has(all[0])],
};

const more = {
  quantileOf: { aggregate: lib.quantileOf([0.5, 0.95], n) },
  'quantileOf with a histogram': { aggregate: hundredfold(lib.quantileOf([0.1, 0.5, 0.95], Number)) },
  topOf: { aggregate: lib.topOf(2, (each) => each.n % 3) },
  'missing values': { aggregate: lib.combine({ min: lib.minOf(() => null), mean: lib.meanOf(() => NaN) }) },
  'every kind of value': { aggregate: everyKindOfValue },
  distinctBy: { distinctBy: n },
  'distinctBy in slices': { window: windows.sliding, aggregate: aggregates.sumOf, distinctBy: n },
  'distinctBy in sessions': { window: windows.session, distinctBy: n },
  emptyWindows: { window: lib.tumbling(4), aggregate: aggregates.countOf, emptyWindows: { for: 12, fill: 0 } },
  'emptyWindows that carry a value': {
    window: lib.tumbling(4),
    aggregate: aggregates.lastOf,
    emptyWindows: { for: 12, fill: (previous) => previous },
  },
  'expected partitions': {
    watermark: lib.boundedOutOfOrderness(2, { partition: (each) => each.key, partitions: ['a', 'b', 'c'] }),
  },
  'many timers in a child': { trigger: lib.anyOf(manyTimers, lib.neverTrigger()) },
  'continuous sessions': { window: windows.session, trigger: triggers.continuousEventTimeTrigger },
  'earlyAndLate with one child': { trigger: lib.earlyAndLate({ early: lib.countTrigger(2) }) },
};

const machinesOf = (cases) =>
  Object.entries(cases).map(([name, options]) => [name, eventMachine({ ...base, ...options })]);

export const version2Cases = [...snapshotCases, ...machinesOf(more)];

const [five, timeout] = [lib.countTrigger(5), lib.delayTrigger(14)];

/** What 56bad70 stored for combinators: `solo` around each of them, and a child's timers as a trie. */
export const casesOf56bad70 = [
  ...version2Cases,
  ...machinesOf({
    'solo in anyOf': { trigger: lib.anyOf(timeout, five) },
    'solo in allOf': { trigger: lib.allOf(timeout, lib.countTrigger(2), lib.eventTimeTrigger()) },
    'solo in earlyAndLate': { trigger: lib.earlyAndLate({ early: count, late: lib.countTrigger(2) }) },
    'solo in processingTimeoutTrigger': { trigger: lib.processingTimeoutTrigger(five, 14) },
    'solo in countOrTimeoutTrigger': { window: windows.global, trigger: lib.countOrTimeoutTrigger(6, 30) },
    'solo within solo': { trigger: lib.earlyAndLate({ early: lib.purgingTrigger(lib.anyOf(timeout, count)) }) },
    'solo in sessions': { window: windows.session, trigger: lib.anyOf(timeout, count) },
    'solo with no count': { trigger: lib.anyOf(timeout, lib.eventTimeTrigger()) },
    'a trie beside a count': { window: windows.global, trigger: lib.anyOf(five, manyTimers) },
    'a trie that is reset': { window: windows.global, trigger: lib.processingTimeoutTrigger(manyTimers, 14) },
    'a trie within a trie': { trigger: lib.earlyAndLate({ early: lib.anyOf(manyTimers, timeout) }) },
    'emptyWindows with an early trigger': {
      ...more['emptyWindows that carry a value'],
      trigger: lib.earlyAndLate({ early: lib.countTrigger(1) }),
    },
  }),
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
export function fixturesOf(source) {
  const file = typeof source === 'number' ? `version-${source}` : source.replace(/^[0-9a-f]{7}$/, 'release-$&');
  const text = readFileSync(new URL(`../src/snapshots/fixtures/${file}.jsonl`, import.meta.url), 'utf8');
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

import { stringify } from 'devalue';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { jsonStores } from '../../testing/json-stores.js';
import { eventMachine, fold, opened } from '../../testing/machine.js';
import { beforeSaving, fixturesOf, snapshotCases, version2Cases } from '../../testing/snapshot-cases.js';
import * as lib from '../index.js';
import { checksumOf } from './checksum.js';

const sorted = jsonStores['sorts keys'];
const [released, latest] = [fixturesOf(1), fixturesOf(2)];
const plain = eventMachine({ window: lib.tumbling(10) });
const rich = [new Date(5), new Map([[1n, new Set([NaN, 0])]]), /a/g, new Uint8Array(2), Object.assign([], { 9: '<' })];

const samples = [
  ...snapshotCases.flatMap(([name, machine]) => [
    { machine, text: released.get(name).snapshot },
    { machine, text: lib.encodeSnapshot(machine, fold(machine, beforeSaving).state) },
  ]),
  ...version2Cases.slice(snapshotCases.length).map(([name, machine]) => ({ machine, text: latest.get(name).snapshot })),
  ...Array(10).fill({ machine: plain, text: lib.encodeSnapshot(plain, fold(plain, [{ at: 1, rich }]).state) }),
];
const anySample = fc.nat(samples.length - 1);

/** A text with this state, and the checksum that it should have. */
function forged(version, state) {
  const json = version === 1 ? JSON.stringify(state) : sorted(JSON.stringify(state));
  return `{"format":"rxjs-event-time","version":${version},"state":${json},"checksum":"${checksumOf(json)}"}`;
}

const errorOf = (text, machine = plain) => lib.decodeSnapshot(machine, text).left;

describe('damaged text', () => {
  const scraps = fc.oneof(
    fc.constantFrom('', ...'-019.e"[]{},:\\ ', 'null', '1e999', '[0]'),
    fc.string({ unit: 'binary' }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 2, 30, 1e6), scraps), {
    minLength: 1,
    maxLength: 3,
  });
  const edited = (text, [place, removed, added]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + added + text.slice(at + removed);
  };

  function expectRefusedOrSame(machine, text, damaged) {
    const result = lib.decodeSnapshot(machine, damaged);
    if (result._tag === 'Left') expect(result.left).toMatchObject({ name: 'SnapshotError' });
    else expect(lib.encodeSnapshot(machine, result.right)).toBe(lib.encodeSnapshot(machine, opened(machine, text)));
  }

  it.each([
    ['as it was written', String, 2000],
    ['with its keys sorted', sorted, 300],
  ])('%s gives a SnapshotError, or the very state that was saved', (_, store, count) => {
    const property = fc.property(anySample, edits, (index, changes) => {
      const { machine, text } = samples[index];
      expectRefusedOrSame(machine, text, changes.reduce(edited, store(text)));
    });
    fc.assert(property, runs(count));
  });

  it('does not turn a 0 into -0, which has the same checksum', () => {
    const machine = eventMachine({ window: lib.tumbling(10), aggregate: lib.lastOf(() => 0) });
    const texts = [
      [machine, lib.encodeSnapshot(machine, fold(machine, [1]).state)],
      [snapshotCases[0][1], released.get(snapshotCases[0][0]).snapshot],
    ];
    for (const [opener, text] of texts) {
      const signed = text.replace(/(?<=[[,])0(?=[\],])/g, '-0');
      expect(signed).not.toBe(text);
      expect(lib.encodeSnapshot(opener, opened(opener, signed))).toBe(lib.encodeSnapshot(opener, opened(opener, text)));
    }
  });

  it.each(Object.entries(jsonStores).slice(0, 2))('that is cut by a store that %s says so', (_, store) => {
    for (const { text } of samples.slice(0, 2)) expect(errorOf(store(text).slice(0, 200)).reason).toBe('cut');
  });

  it('of version 1, with its keys sorted, says that their order matters', () => {
    expect(errorOf(sorted(samples[0].text).replace('108', '109')).message).toContain('the order of its JSON keys');
  });
});

describe('a right checksum over a wrong structure', () => {
  const places = (owner) =>
    Object.entries(owner).flatMap(([name, value]) => [
      [owner, name],
      ...(typeof value === 'object' && value ? places(value) : []),
    ]);
  const oddities = fc.oneof(
    fc.integer({ min: -8, max: 60 }),
    fc.constantFrom(undefined, 0.5, 1e9, 2 ** 32 - 1, 1e300, 'NaN', 'Infinity', 'Map', 'Sparse', 'Other', '__proto__'),
    fc.constantFrom('[]', '[0]', '[1e9]', '[1e9,1]', '[-7,4294967295]', '["Sparse",4294967295]').map(JSON.parse),
    fc.jsonValue({ maxDepth: 2 }),
  );

  it('gives a SnapshotError or a state, and never throws', () => {
    const outcomes = new Set();
    const property = fc.property(anySample, fc.nat(), oddities, (index, place, oddity) => {
      const { machine, text } = samples[index];
      const { version, state } = JSON.parse(text);
      const all = places(state);
      const [owner, name] = all[place % all.length];
      owner[name] = oddity;
      const result = lib.decodeSnapshot(machine, forged(version, state));
      outcomes.add(result.left?.reason ?? 'opened');
      if (result.left) expect(result.left.name).toBe('SnapshotError');
    });
    fc.assert(property, runs(2500));
    expect(outcomes).toEqual(new Set(['opened', 'edited', 'mismatch']));
    expect(Object.keys(Object.prototype)).toEqual([]);
  });

  const window = { key: 'a', start: 0, end: 10, arrival: 0, count: 0, unfired: 0, triggerState: null, timers: [] };
  const holes = Object.assign([], { length: 2 ** 32 - 1 });
  const version1 = (fields) => {
    const names = {
      timeDomain: 'event',
      window: 'tumbling(10, offset 0)',
      trigger: 'eventTimeTrigger',
      aggregate: 'none',
    };
    const rest = { watermark: 0, processingTime: 0, arrivals: 1, windows: [window], shared: [], partitions: [] };
    return forged(1, JSON.parse(stringify({ ...names, ...rest, ...fields })));
  };

  it.each([
    { watermark: NaN },
    { watermark: '5' },
    { arrivals: -1 },
    { windows: undefined },
    { windows: [null] },
    { windows: holes },
    { partitions: holes },
    { windows: [{ ...window, timers: holes }] },
    { windows: [{ ...window, end: 0 }] },
    { windows: [{ ...window, count: 3 }] },
    { windows: [{ ...window, key: {} }] },
    { windows: [{ ...window, timers: [{ domain: 'lunar', time: 1 }] }] },
  ])('is refused (%#)', (fields) => {
    expect(errorOf(version1({}))).toBeUndefined();
    expect(errorOf(version1(fields))).toMatchObject({ reason: 'edited', cause: expect.any(Error) });
  });

  it.each([
    ['countDistinctOf', lib.countDistinctOf(Number), holes],
    ['topOf', lib.topOf(1, Number), { values: holes, counts: holes }],
    ['quantileOf', lib.quantileOf(0.5, Number), { count: 1, exact: holes, histogram: holes }],
    ['folding', lib.folding([], (list) => list), holes],
  ])('does not walk a vast sparse array in an accumulator of %s', (name, aggregate, accumulator) => {
    const machine = eventMachine({ window: lib.tumbling(10), aggregate });
    const state = opened(machine, version1({ aggregate: name, windows: [{ ...window, count: 1, accumulator }] }));
    expect(lib.encodeSnapshot(machine, state)).toContain('["Sparse",4294967295]');
  });

  it.each([[[1e9]], [[[1e9, 1]]]])('is refused before it allocates the rows that %j claims', (lengths) => {
    const { state } = JSON.parse(samples.at(-1).text);
    state.record.windows.lengths = lengths;
    expect(errorOf(forged(2, state)).reason).toBe('edited');
  });

  it('is refused, however deep it is', () => {
    const depth = 100_000;
    const chain = Array.from({ length: depth }, (_, index) => [index + 1]);
    const nested = ['['.repeat(depth) + ']'.repeat(depth), `${'{"a":'.repeat(depth)}0${'}'.repeat(depth)}`];
    const texts = [1, 2].flatMap((version) =>
      nested.map((state) => `{"format":"rxjs-event-time","version":${version},"state":${state},"checksum":"0"}`),
    );
    for (const text of [...texts, forged(1, [...chain, 0])]) expect(errorOf(text).reason).toBe('edited');
    for (const text of nested) expect(errorOf(text).reason).toBe('notASnapshot');
  });
});

it("an error of a callback's own is passed on, not taken for damage", () => {
  const sum = lib.sumOf(Number);
  const saver = eventMachine({ window: lib.tumbling(10), aggregate: sum, evictor: lib.countEvictor(5) });
  const failing = lib.sumOf(() => {
    throw new Error('no rates yet');
  });
  const text = lib.encodeSnapshot(saver, fold(saver, [1]).state);
  expect(() => errorOf(text, eventMachine({ window: lib.tumbling(10), aggregate: failing }))).toThrow('no rates yet');
});

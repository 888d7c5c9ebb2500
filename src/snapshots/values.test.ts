import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { jsonStores } from '../../testing/json-stores.js';
import { end, eventMachine, fold, opened, reloaded, thrownBy } from '../../testing/machine.js';
import * as lib from '../index.js';
import { seal, unseal } from './envelope.js';

const machine = eventMachine({ window: lib.tumbling(10) });
const textOf = (data) => lib.encodeSnapshot(machine, fold(machine, [{ at: 1, data }]).state);
const dataIn = (text) => fold(machine, [end], opened(machine, text)).values[0][0].data;
const restored = (data) => dataIn(textOf(data));

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe('a value comes back as it was', () => {
  const anything = fc.anything({
    key: fc.oneof(fc.string(), fc.constantFrom('__proto__', 'then', 'toJSON', '0', 'length')),
    stringUnit: 'binary',
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
  });

  it.each(Object.entries({ 'keeps the text': (text) => text, ...jsonStores }))('from a store that %s', (_, store) => {
    fc.assert(
      fc.property(anything, (data) => {
        // Unlike `toEqual`, this text shows the order of keys, holes and prototypes.
        expect(fc.stringify(dataIn(store(textOf(data))))).toBe(fc.stringify(data));
      }),
      runs(300),
    );
  });

  it.each(
    [
      new URLSearchParams('a=1&a=2'),
      new DataView(new ArrayBuffer(4), 1, 2),
      new String('boxed'),
      Symbol.for('registered'),
      Object.freeze({ constructor: 'Ferrari', hasOwnProperty: 1 }),
      new Proxy({ list: new Proxy([1], {}) }, {}),
      [1e21, 1e-7, 5e-324, 0.1 + 0.2, Number.MAX_VALUE],
      ['\0', '\udc00', '\u2028'],
    ].map((data) => [data]),
  )('%o', (data) => {
    expect(restored(data)).toEqual(data);
  });

  it('with what it shares still shared', () => {
    const shared = { n: 1 };
    const bytes = new Uint8Array([1, 2, 3, 4]);
    const map = new Map([[shared, new Set([shared])]]);
    map.set('self', map);
    const back = restored({ shared, map, bytes, tail: bytes.subarray(2) });
    expect(back.map.get(back.shared).has(back.shared)).toBe(true);
    expect(back.map.get('self')).toBe(back.map);
    expect([back.tail.buffer === back.bytes.buffer, [...back.tail]]).toEqual([true, [3, 4]]);
  });

  it('as one object in every window that holds it', () => {
    const sliding = eventMachine({ window: lib.sliding(10, 5) });
    const [[first], [second]] = fold(sliding, [end], reloaded(sliding, fold(sliding, [{ at: 7 }]).state)).values;
    expect(first).toBe(second);
  });

  it('however deep it is', () => {
    let list = null;
    for (let n = 0; n < 50_000; n++) list = { next: [list] };
    let depth = 0;
    for (let link = restored(list); link; link = link.next[0]) depth++;
    expect(depth).toBe(50_000);
  });

  it('however many holes it has', () => {
    const back = restored(Object.assign([], { 3: 'a', [2 ** 32 - 2]: 'z' }));
    expect([back.length, Object.values(back)]).toEqual([2 ** 32 - 1, ['a', 'z']]);
  });

  it('if it is of the global Temporal, and is refused if there is none to rebuild it', () => {
    class Instant {
      static from = (text) => Object.assign(new Instant(), { text });
      toString() {
        return this.text;
      }
    }
    Instant.prototype[Symbol.toStringTag] = 'Temporal.Instant';
    const instant = Instant.from('2025-03-03T09:00:00Z');
    expect(() => textOf(instant)).toThrow('an instance of Instant');
    vi.stubGlobal('Temporal', { Instant });
    const text = textOf(instant);
    expect([dataIn(text).constructor, dataIn(text).text]).toEqual([Instant, instant.text]);
    vi.stubGlobal('Temporal', undefined);
    expect(lib.decodeSnapshot(machine, text).left.name).toBe('SnapshotError');
  });
});

describe('a __proto__ key', () => {
  const json = '{"at":2,"q":{"__proto__":1},"__proto__":{"polluted":true}}';

  it('comes back in an element, and no prototype is touched', () => {
    const [[back]] = fold(machine, [end], reloaded(machine, fold(machine, [JSON.parse(json)]).state)).values;
    expect(JSON.stringify(back)).toBe(json);
    expect([Object.getPrototypeOf(back), back.polluted, {}.polluted]).toEqual([Object.prototype, undefined, undefined]);
  });

  it('comes back in a key, a trigger state and an accumulator', () => {
    const seen = [];
    const holder = eventMachine({
      window: lib.tumbling(10),
      aggregate: lib.folding(null, (first) => first ?? JSON.parse(json)),
      trigger: {
        initial: null,
        onElement(state) {
          seen.push(JSON.stringify(state));
          return { state: JSON.parse(json), result: state ? 'FIRE' : 'CONTINUE' };
        },
      },
    });
    const element = { at: 1, key: '__proto__' };
    const [pane] = fold(holder, [element], reloaded(holder, fold(holder, [element]).state)).panes;
    expect([pane.key, JSON.stringify(pane.value), seen[1]]).toEqual(['__proto__', json, json]);
  });
});

describe('under fake timers', () => {
  it.each([
    ['useFakeTimers', () => vi.useFakeTimers()],
    ['setSystemTime alone', () => vi.setSystemTime(0)],
  ])('a Date is stored, whether made before, under or after %s', (_, fake) => {
    const before = new Date(1);
    fake();
    const during = new Date(2);
    expect(restored([before, during]).map(Number)).toEqual([1, 2]);
    vi.useRealTimers();
    expect(restored([during, new Date(3)])).toStrictEqual([new Date(2), new Date(3)]);
  });

  it('a subclass of Date is still refused', () => {
    vi.useFakeTimers();
    expect(() => textOf(new (class Day extends Date {})())).toThrow('an instance of Day');
  });
});

describe('a refusal gives the path', () => {
  it.each([
    [{ 'a b': [0, Math.abs] }, 'a function at PATH["a b"][1];'],
    [new Map([['k', { s: Symbol('s') }]]), 'Symbol.for at PATH.get("k").s;'],
    [
      {
        price: new (class Price {
          cents = 5;
        })(),
      },
      'an instance of Price; it is at PATH.price;',
    ],
    [new Set([new WeakMap()]), 'an instance of WeakMap; it is at PATH;'],
    [[Promise.resolve()], 'an instance of Promise; it is at PATH[0];'],
    [{ [Symbol('tag')]: 1 }, 'the property Symbol(tag) of this Object; it is at PATH;'],
    ...[
      new Uint8Array(2),
      new DataView(new ArrayBuffer(1)),
      /a/g,
      new URL('https://example.com'),
      new URLSearchParams(),
      Object('ab'),
    ].map((value) => [
      Object.assign(value, { unit: 'V' }),
      `the property unit of this ${value.constructor.name}; it is at PATH;`,
    ]),
    ...[[], new Map(), new Float32Array(1)].map((value) => [
      Object.assign(value, { [Symbol('tag')]: 1 }),
      `the property Symbol(tag) of this ${value.constructor.name}; it is at PATH;`,
    ]),
    [[new Int8Array(new SharedArrayBuffer(1))], 'a view of a SharedArrayBuffer; it is at PATH[0];'],
    [runInNewContext('({ a: new (class Far {})() })'), 'an instance of Far; it is at PATH.a;'],
  ])('(%#)', (data, words) => {
    expect(thrownBy(() => textOf(data)).message).toContain(words.replace('PATH', '.windows[0].elements[0].value.data'));
  });
});

describe('the text', () => {
  it('can stand inside a script element', () => {
    expect(textOf({ '</script>': '<!--\u2028' })).not.toMatch(/[<\u2028]/);
  });

  it('holds a long string once', () => {
    const agent = 'Mozilla/5.0 '.repeat(10);
    expect(textOf([agent, { agent }, agent]).split(agent)).toHaveLength(2);
  });

  it('takes under 20 characters for each window of a count', () => {
    const counter = eventMachine({ window: lib.tumbling('1m'), aggregate: lib.countOf() });
    const elements = Array.from({ length: 2000 }, (_, n) => ({ key: `sensor-${n}`, at: 1.7e12 + n }));
    expect(lib.encodeSnapshot(counter, fold(counter, elements).state).length).toBeLessThan(20 * 2000);
  });

  it('keeps times that no step reaches exactly', () => {
    const times = fc.array(fc.double({ min: -1e15, max: 1e15, noNaN: true }), { minLength: 1 });
    const stamped = eventMachine({
      window: lib.globalWindow(),
      flushOnClose: true,
      trigger: lib.neverTrigger(),
      evictor: { evictBefore: (elements) => elements.map(({ timestamp }) => ({ value: timestamp, timestamp })) },
    });
    fc.assert(
      fc.property(times, (elements) => {
        const { state } = fold(stamped, elements);
        expect(fold(stamped, [end], reloaded(stamped, state)).panes).toEqual(fold(stamped, [end], state).panes);
      }),
      runs(100),
    );
  });
});

it('a part that the format does not list is stored as it is', () => {
  const snapshot = unseal(textOf(null)).right;
  const parts = { ...snapshot.parts, mine: { byKey: new Map([['a', [1n]]]) } };
  expect(unseal(seal({ ...snapshot, parts })).right.parts).toEqual(parts);
});

it('decodeSnapshot refuses panes that wait, since a state has no place for them', () => {
  const text = seal({ ...unseal(textOf(null)).right, host: { waiting: [{}] } });
  expect(lib.decodeSnapshot(machine, text).left).toMatchObject({
    reason: 'mismatch',
    message: expect.stringContaining('undelivered panes'),
  });
});

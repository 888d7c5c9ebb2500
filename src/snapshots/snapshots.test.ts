import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import {
  end,
  eventMachine,
  fold,
  opened,
  processingMachine,
  reloaded,
  thrownBy,
  watermark,
} from '../../testing/machine.js';
import * as lib from '../index.js';

const window = lib.tumbling(10);
const machine = eventMachine({ window });
const saved = (saver, events = [1, 2]) => lib.encodeSnapshot(saver, fold(saver, events).state);
const errorOf = (text, opener = machine) => lib.decodeSnapshot(opener, text).left;

describe('values', () => {
  it('come back as they were', () => {
    const loop = { name: 'loop' };
    loop.self = loop;
    const data = [
      new Date(5),
      new Map([[1n, new Set([NaN])]]),
      -Infinity,
      -0,
      undefined,
      'é\ud800</script>',
      /a/g,
      new Uint8Array([1]),
      new URL('http://localhost/a'),
      Object.assign(Object.create(null), { a: 1 }),
      new Array(12).fill(0),
      loop,
    ];
    const { values } = fold(machine, [end], reloaded(machine, fold(machine, [{ at: 1, data }]).state));
    expect(values).toStrictEqual([[{ at: 1, data }]]);
  });

  it('from another realm are stored too', () => {
    const text = saved(machine, [runInNewContext('({ at: 1, list: [new Map([[1, new Date(2)]])] })')]);
    expect(fold(machine, [end], opened(machine, text)).values).toEqual([
      [{ at: 1, list: [new Map([[1, new Date(2)]])] }],
    ]);
  });

  class Price {
    cents = 5;
  }

  it.each([
    ['function', () => 1],
    ['function at .windows[0].elements[0].value.data;', Math.abs],
    ['Symbol', Symbol('s')],
    ['an instance of Price;', new Price()],
    ['an instance of Tally', new (class Tally extends Map {})()],
    ['an instance of Day', new (class Day extends Date {})()],
    ['an instance of Stack', new (class Stack extends Array {})()],
    ['an instance of Buffer', Buffer.from('a')],
    ['an instance of Object', Object.create({ inherited: 1 })],
    ['an instance of a class', Object.create(Object.create(null))],
    ['the property 1a of this Array', Object.assign([], { '1a': 1 })],
    ['the property a1 of this Array', Object.assign([], { a1: 1 })],
    ['the property 0 of this Map', Object.assign(new Map(), { 0: 1 })],
    ['the property length of this Object', Object.defineProperty({}, 'length', { value: 1 })],
    ['the property total of this Object', Object.defineProperty({}, 'total', { get: () => 1, enumerable: true })],
    ['the property', new Error('x')],
  ])('that would not are refused: %s', (words, data) => {
    const { message, cause } = thrownBy(() => saved(machine, [{ at: 1, data }]));
    expect(message).toMatch(/^Cannot save a snapshot: .*plain data/);
    expect([message.includes(words), cause instanceof Error]).toEqual([true, true]);
  });
});

describe('text', () => {
  const text = saved(machine);

  it('opens after storage has reformatted it', () => {
    const { checksum, ...rest } = JSON.parse(text);
    for (const variant of [`\uFEFF${text}\r\n`, JSON.stringify({ checksum, ...rest }, null, 2)]) {
      expect(fold(machine, [end], opened(machine, variant)).values).toEqual([[1, 2]]);
    }
  });

  it('that is cut anywhere says so', () => {
    const reasons = [...text].map((_, length) => errorOf(text.slice(0, length)).reason);
    expect(new Set(reasons)).toEqual(new Set(['cut']));
    expect(errorOf(text.slice(0, 50)).message).toBe(
      'Cannot restore: the snapshot is cut short, at 50 characters; store the whole text, or discard it and start empty.',
    );
  });

  it('that is edited anywhere is refused, and says so', () => {
    const errors = [...text].map((char, at) =>
      errorOf(`${text.slice(0, at)}${char === '0' ? '1' : '0'}${text.slice(at + 1)}`),
    );
    expect(errors).not.toContain(undefined);
    const beforeTheChecksum = errors.slice(0, text.indexOf('"checksum"'));
    expect(new Set(beforeTheChecksum.map((error) => error.reason))).toEqual(new Set(['edited']));
    expect(errors[60].message).toContain('was edited');
    expect(errorOf('{"format":"rxjs-event-time","version":1}').reason).toBe('edited');
  });

  it('from a newer version says so', () => {
    expect(errorOf(text.replace('"version":2', '"version":4'))).toMatchObject({
      reason: 'newerVersion',
      message: expect.stringContaining('version 4; upgrade rxjs-event-time'),
    });
  });

  it.each(['hello', '{"a":1}', 'null', '{"version":7}', null, 5])('such as %j is not a snapshot', (other) => {
    expect(errorOf(other)).toMatchObject({
      reason: 'notASnapshot',
      message: expect.stringContaining(`${JSON.stringify(other)} is not a snapshot`),
    });
  });
});

describe('another machine', () => {
  const sum = lib.sumOf(Number);
  const zone = (unit, options) => ({ window: lib.calendar(unit, { timeZone: 'UTC', ...options }) });

  it.each([
    [
      {},
      { window: lib.tumbling(20) },
      'window is tumbling(10, offset 0), but here it is tumbling(20, offset 0); use the same',
    ],
    [{}, { window: lib.tumbling(10, { offset: 1 }) }, 'window'],
    [{}, { window: { assign: () => [] } }, 'here it is custom'],
    [{ window: lib.session(5) }, { window: lib.session(() => 5) }, 'window'],
    [zone('day'), zone('day', { timeZone: 'Asia/Tokyo' }), 'window'],
    [zone('week'), zone('week', { weekStartsOn: 0 }), 'window'],
    [{}, { trigger: lib.countTrigger(2) }, 'trigger is eventTimeTrigger, but here it is countTrigger'],
    [
      { trigger: lib.anyOf(lib.countTrigger(2)) },
      { trigger: lib.anyOf(lib.delayTrigger(2)) },
      'trigger is anyOf(countTrigger)',
    ],
    [{}, { aggregate: sum }, 'aggregate is none, but here it is sumOf'],
    [{ aggregate: sum }, { aggregate: { ...sum, name: undefined } }, 'aggregate is sumOf, but here it is custom'],
    [
      { aggregate: sum },
      { aggregate: sum, evictor: lib.countEvictor(1) },
      'aggregate is folded as it goes, but here it is run on kept elements',
    ],
    [
      { window: lib.sliding(10, 5), aggregate: sum },
      { window: lib.sliding(10, 5), aggregate: sum, evictor: lib.countEvictor(1) },
      'kept elements',
    ],
    [
      { window: lib.sliding(10, 5), aggregate: sum },
      { window: lib.sliding(10, 5), aggregate: { ...sum, merge: undefined } },
      'aggregate is one with merge, but here it is one without',
    ],
  ])('is refused, naming what differs (%#)', (before, after, words) => {
    const error = errorOf(saved(eventMachine({ window, ...before })), eventMachine({ window, ...after }));
    expect(error).toMatchObject({ reason: 'mismatch', message: expect.stringContaining(words) });
  });

  it('on the other clock is refused', () => {
    expect(errorOf(saved(machine), processingMachine({ window })).message).toContain(
      'time domain is event, but here it is processing',
    );
  });

  it.each([
    [{}, { window: lib.tumbling('10ms', { offset: 10 }), trigger: lib.eventTimeTrigger() }, [1, 2]],
    [{}, { evictor: lib.timeEvictor(0) }, [2]],
    [{ aggregate: sum, evictor: lib.countEvictor(1) }, { aggregate: sum }, 3],
    [zone('day'), zone('day', { timeZone: 'utc ', weekStartsOn: 0 }), [1, 2]],
    [
      { aggregate: lib.combine({ a: sum, b: lib.countOf() }) },
      { aggregate: lib.combine({ b: lib.countOf(), a: sum }) },
      { a: 3, b: 2 },
    ],
  ])('that differs harmlessly goes on (%#)', (before, after, value) => {
    const opener = eventMachine({ window, ...after });
    expect(fold(opener, [end], opened(opener, saved(eventMachine({ window, ...before })))).values).toEqual([value]);
  });

  it.each([
    lib.eventTimeTrigger(),
    lib.purgingTrigger(lib.eventTimeTrigger()),
    lib.anyOf(lib.countTrigger(5), lib.eventTimeTrigger()),
    lib.earlyAndLate(),
    lib.countOrTimeoutTrigger(5, '1h'),
    lib.continuousEventTimeTrigger(100),
  ])('with more allowedLateness still fires at the end, under $name', (trigger) => {
    const opener = eventMachine({ window, trigger, allowedLateness: 5 });
    const state = opened(opener, saved(eventMachine({ window, trigger })));
    expect(fold(opener, [watermark(9)], state).values).toEqual([[1, 2]]);
  });

  it('hears of no decision while it restores', () => {
    const events = [];
    opened(eventMachine({ window, inspect: (event) => events.push(event) }), saved(machine));
    expect(events).toEqual([]);
  });
});

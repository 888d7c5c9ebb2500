import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { eventLists, machines, optionsOf, runs } from '../../testing/arbitraries.js';
import { end, fold } from '../../testing/machine.js';
import * as lib from '../index.js';
import { fieldsSeenBy } from './context-use.js';
import { traitsOf } from './define.js';

/** From text, so that no compiler has a say in it. */
const compile = (text, see?) => new Function('see', `return ${text}`)(see);

it.each([
  ['() => 1', []],
  ['a=>a', []],
  ['(a, { b, c: [d, e] },) => [a, b, d, e]', []],
  ['function named(a, b) { return this.c }', []],
  ['({ onElement(a, b) {} }).onElement', []],
  ['new (class { onElement(a, b) {} })().onElement', []],
  ['(a, b, { endsAt, timestamp: t }) => t', ['endsAt', 'timestamp']],
  ['(a, b, c) => 1', undefined],
  ['(a, b, { window: { end } }) => end', undefined],
  ['(a, b, { [a]: c }) => c', undefined],
  ['function (a, b) { /* ecmascript */ }', undefined],
  ['function (a, b) { [bytecode] }', undefined],
  ['Math.max', undefined],
])('%s sees these fields of a third argument: %j', (text, fields) => {
  expect(fieldsSeenBy(compile(text), 2)).toEqual(fields);
});

/** Each hands `see` its third argument, or those fields of it that it names. */
const peekers = [
  '(a, b, c) => see(c)',
  '(...all) => see(all[2])',
  '(a, b, c = 0) => see(c)',
  '(a, b = ") => {", c) => see(c)',
  '(a, b /* ) => */, c) => see(c)',
  '(a, b, { ...c }) => see(c)',
  '(a, b, { processingTime } = {}) => see({ processingTime })',
  '(a, b, { "processingTime": now }) => see({ now })',
  '(a, b, { processingTime: now }) => see({ now })',
  '(a, b, { window }) => see({ window })',
  '(a, b, { key, watermark, endsAt, closesAt }) => see({ key, watermark, endsAt, closesAt })',
  'function (a, b) { return see(arguments[2]) }',
  'function (a, b) { return see(\\u0061rguments[2]) }',
  'function (a, b) { return see(eval("argu" + "ments")[2]) }',
  '((bound, a, b, c = 0) => see(c)).bind(null, 0)',
  'new Proxy((a, b) => 0, { apply: (target, self, all) => see(all[2]) })',
  'Object.assign((a, b, c = 0) => see(c), { toString: () => "(a, b) => 0" })',
  'Object.defineProperty((a, b, c) => see(c), "length", { value: 2 })',
];

it('a callback sees the same context as one of which nothing is known, also when it keeps it', () => {
  const callbacks = fc.constantFrom('onElement', 'onEventTime', 'onProcessingTime');
  const wrappers = fc.constantFrom((trigger) => trigger, lib.purgingTrigger, lib.anyOf);
  fc.assert(
    fc.property(
      machines(),
      eventLists,
      fc.constantFrom(...peekers),
      callbacks,
      wrappers,
      (description, events, text, name, wrap) => {
        const [ours, plain] = [
          (callback) => callback,
          (callback) =>
            (...args) =>
              callback(...args),
        ].map((hide) => {
          const seen = [];
          const peek = compile(text, (context) => (seen.push(context), 'FIRE'));
          const trigger = wrap({ initial: 0, onElement: () => 'CONTINUE', onMerge: () => ({}), [name]: hide(peek) });
          const { panes } = fold(lib.createWindowMachine({ ...optionsOf(description), trigger }), [...events, end]);
          return { seen, panes, readsClock: traitsOf(trigger).readsClock };
        });
        expect([ours.seen, ours.panes]).toEqual([plain.seen, plain.panes]);
        if (ours.seen.some((context) => 'now' in context || 'processingTime' in context))
          expect(ours.readsClock).toBe(true);
      },
    ),
    runs(200),
  );
});

it('a trigger ignores its context only if every callback does', () => {
  class Batch {
    initial = 0;
    size = 2;
    onElement(seen) {
      return seen + 1 < this.size ? { state: seen + 1 } : { state: 0, result: 'FIRE' };
    }
  }
  expect(traitsOf(new Batch())).toMatchObject({ ignoresContext: true, readsClock: false, sharesContext: false });
  const machine = lib.createWindowMachine({
    timeDomain: 'event',
    timestamp: Number,
    window: lib.tumbling(10),
    trigger: lib.anyOf(new Batch()),
  });
  expect(fold(machine, [1, 2, 3]).values).toEqual([[1, 2]]);

  const seeing = { ignoresContext: false, readsClock: true, sharesContext: true };
  for (const name of ['onMerge', 'onFire', 'onFlush', 'clear']) {
    expect(traitsOf(Object.assign(new Batch(), { [name]: (_state, context) => context }))).toMatchObject(seeing);
  }
  expect(traitsOf({ initial: 0, onElement: vi.fn(() => 'FIRE') })).toMatchObject(seeing);
});

it.each([
  [lib.earlyAndLate({ late: lib.purgingTrigger(lib.delayTrigger(1)) }), 'delayTrigger'],
  [lib.allOf(lib.countTrigger(1), lib.continuousProcessingTimeTrigger(1)), 'continuousProcessingTimeTrigger'],
  [lib.processingTimeTrigger(), 'processingTimeTrigger'],
  [lib.countOrTimeoutTrigger(1, 1), 'countOrTimeoutTrigger'],
  [lib.processingTimeoutTrigger(lib.countTrigger(1), 1), 'processingTimeoutTrigger'],
  [{ name: 'mine', initial: 0, onElement: () => 'FIRE', onProcessingTime: () => 'FIRE' }, 'mine'],
  [lib.earlyAndLate({ early: lib.continuousEventTimeTrigger(1) }), undefined],
])('trigger %# names its part that needs processing time', (trigger, name) => {
  expect(traitsOf(trigger).needsProcessingTime).toBe(name);
});

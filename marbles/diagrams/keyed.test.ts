import {
  alertByEventTime,
  boundedOutOfOrderness,
  matchByEventTime,
  processByEventTime,
  sortByEventTime,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../../testing/machine.js';

const timing = { timestamp: (e) => e.time, watermark: boundedOutOfOrderness(2, { idleAfter: Infinity }) };
const is = (letter) => (e) => e.letter === letter;

const through = (operator, options) => (source, probe) => source.pipe(operator({ ...probe, ...timing, ...options }));
const pair = through(matchByEventTime, { key: () => 'k', steps: [is('a'), is('b')], within: 10 });
const alert = through(alertByEventTime, { when: is('a'), for: 1 });
const echo = through(processByEventTime, { onElement: (_state, e) => ({ emit: [e.time * 2] }) });

const resultOf = (pipe, line) => () =>
  expectPanes({ input: '-a-b-|', expected: '-----(x|)', where: { x: line }, pipe });

describe('a keyed result', () => {
  it.each(['k @3 matched = a b', 'k @3ms = a b', '  k  @3  matched=a b'])('matches %j', (line) => {
    expect(resultOf(pair, line)).not.toThrow();
  });

  it.each(['j @3 matched = a b', '@3 matched = a b', 'k @4 matched = a b', 'k @3 timedOut = a b', 'k @3 = a'])(
    'differs from %j, and is printed as a test would write it',
    (line) => expect(resultOf(pair, line)).toThrow('received at 5: k @3 matched = a b'),
  );

  it("checks an alert's since, if it is given", () => {
    const test = (x) => () =>
      expectPanes({ input: '-a-b-|', expected: '-----(xy|)', where: { x, y: '@3 resolved = b' }, pipe: alert });
    expect(test('@2 firing since 1 = a')).not.toThrow();
    expect(test('@2 since 0 = a')).toThrow('received at 5: @2 firing since 1 = a');
  });

  it("gives a process's value", () => {
    expectPanes({ input: '-a|', expected: '--(x|)', where: { x: '@1 = 2' }, pipe: echo });
  });

  it.each(['k @3 macthed = a b', 'k @soon = a b', 'k @3 since then = a b'])('is refused as %j', (line) => {
    expect(resultOf(pair, line)).toThrow("write a result, such as 'key @5m matched = a b'");
  });

  it("fails with a timeline of the key's decisions, and of what is still queued", () => {
    const test = { input: '-a---b--|', expected: '-----x--|', where: { x: 'k @5 matched = a b' }, pipe: pair };
    expect(thrownBy(() => expectPanes(test)).message).toMatchInlineSnapshot(`
      "expectPanes: the first difference is at time 5, with the watermark at 2 and nothing due before 5; 1 still queued.
        expected at 5: k @5 matched = a b
        received at 8: k @5 matched = a b

        time  input  watermark  windows and firings
        1     a      -2
        5     b      2          k takes a
                                k sets its deadline at 11
      >                         missing: k @5 matched = a b
        8     |      Infinity   k takes b
                                emit k @5 matched = a b
                                k holds nothing more
                                completion"
    `);
  });
});

describe('a letter of input that where leaves out', () => {
  const sorted = { input: '-ab|', times: '2 1', pipe: through(sortByEventTime, {}) };

  it('stands for that element', () => {
    expectPanes({ ...sorted, expected: '---(ba|)' });
    expect(() => expectPanes({ ...sorted, expected: '---(ab|)' })).toThrow('expected at 3: a\n  received at 3: b');
  });

  it('may be a primitive', () => {
    const pipe = through(sortByEventTime, { timestamp: (n) => n });
    expectPanes({ input: '-ab|', expected: '---(ba|)', values: { a: 2, b: 1 }, pipe });
  });
});

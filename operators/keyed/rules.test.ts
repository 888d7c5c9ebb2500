import { of } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { end, fold, key, timestamp, watermark } from '../../testing/machine.js';
import { piped, record } from '../../testing/subscription.js';

// What the recounts of properties.test.ts do not show: errors, limits, reports and decisions.

const timing = { timestamp, key, watermark: lib.boundedOutOfOrderness(0, { idleAfter: Infinity }) };
const yes = () => true;
const no = () => false;
const ignore = () => undefined;
const keyed = (...times) => times.map((at) => ({ key: `k${at}`, at }));
const errorOf = (operator, ...elements) => record(of(...elements).pipe(operator)).errors[0]?.message;

describe('a process', () => {
  const process = (callbacks) => lib.processByEventTime({ ...timing, onDropped: ignore, ...callbacks });
  const timed = { onElement: () => ({ state: 5 }), deadline: (due) => due };

  it.each([
    ['nothing', undefined],
    ['a bare state', 5],
    ['a bare record', { total: 5 }],
    ['a misspelt field', { state: 1, emits: [1] }],
    ['a value that is not in a list', { emit: 'text' }],
    ['a list', [1]],
    ['a Promise', Promise.resolve({})],
  ])('fails if it answers with %s', (_name, answer) => {
    const cure = /; return \{ state, emit: \[values\] \}, with no other field\.$/;
    expect(errorOf(process({ onElement: () => answer }), 1)).toMatch(/the answer of onElement is/);
    expect(errorOf(process({ ...timed, onDeadline: () => answer }), 1, 9)).toMatch(cure);
  });

  it('fails if the deadline after onDeadline is not later', () => {
    expect(errorOf(process({ ...timed, onDeadline: (state) => ({ state }) }), 1, 9)).toContain(
      'the next deadline is 5; onDeadline must give a state whose deadline is after 5, or that has none',
    );
  });

  it.each([NaN, '5m', {}])('fails if its deadline is %j', (due) => {
    const callbacks = { ...timed, deadline: () => due, onDeadline: () => ({ state: undefined }) };
    expect(errorOf(process(callbacks), 1)).toContain('the result of deadline is');
  });

  it.each([0, null, false, ''])('keeps the state %j', (state) => {
    const operator = process({ onElement: (before) => ({ state, emit: [before] }) });
    expect(record(of(1, 2).pipe(operator)).values).toEqual([undefined, state]);
  });

  it('is stopped by limits.timersPerStep if its deadline comes back without end', () => {
    const endless = { ...timed, onDeadline: (due) => ({ state: due + 1 }), limits: { timersPerStep: 10 } };
    expect(errorOf(process(endless), 1, 100)).toContain('11 is over limits.timersPerStep (10)');
  });

  it('counts the keys that have a state towards limits.openWindows', () => {
    const limits = { openWindows: 2 };
    expect(errorOf(process({ limits, onElement: () => ({ state: 1 }) }), ...keyed(1, 2, 3))).toContain('3 is over');
    expect(errorOf(process({ limits, onElement: () => ({}) }), ...keyed(1, 2, 3))).toBeUndefined();
  });

  it('logs each turn and deadline', () => {
    const lines = [];
    const inspect = lib.logDecisions((line) => lines.push(line));
    const options = { ...timing, ...timed, onDeadline: () => ({ state: undefined }), inspect };
    fold(lib.createProcessMachine(options), [{ key: 'a', at: 1 }, watermark(9)]);
    expect(lines).toMatchInlineSnapshot(`
      [
        "watermark moved to 0",
        "waiting with 0 open and 1 queued; the watermark is 0 and must reach 1, 1 ms further",
        ""a" took {"key":"a","at":1} at 1",
        ""a" set its deadline at 5",
        "watermark moved to 4",
        ""a" passed its deadline at 5",
        ""a" holds nothing more",
        "watermark moved to 9",
        "waiting with 0 open",
      ]
    `);
  });
});

describe('an alert', () => {
  it('with no for fires once its millisecond is complete, if no element of that contradicts it', () => {
    const machine = lib.createAlertMachine({ ...timing, when: ({ isOn }) => isOn });
    const [on, off] = [true, false].map((isOn) => ({ at: 1, isOn }));
    expect(fold(machine, [on, watermark(1)]).panes).toMatchObject([{ status: 'firing', time: 1, since: 1 }]);
    expect(fold(machine, [on, off, end]).panes).toEqual([]);
  });
});

describe('a pattern', () => {
  const match = (options) =>
    lib.matchByEventTime({ ...timing, steps: [yes, no], within: 50, onDropped: ignore, ...options });

  it('reports the elements of its open attempts, and those that wait, at an unsubscribe', () => {
    const dropped = [];
    const { source, subscription } = piped(
      match({ steps: [(n) => n === 1, yes, no], onDropped: (d) => dropped.push(d) }),
    );
    for (const n of [1, 2, 3]) source.next(n);
    subscription.unsubscribe();
    expect(dropped).toEqual([
      { reason: 'unfired', key: undefined, window: { start: 1, end: 51 }, count: 2 },
      { reason: 'unfired', key: undefined, window: { start: 3, end: 4 }, count: 1 },
    ]);
  });

  it.each([
    ['attemptsPerKey', [1, 2, 3]],
    ['bufferedElements', keyed(1, 2, 3)],
    ['openWindows', keyed(1, 2, 3)],
  ])('is stopped by limits.%s', (limit, elements) => {
    expect(errorOf(match({ limits: { [limit]: 2 } }), ...elements)).toContain(`3 is over limits.${limit} (2)`);
  });

  it("gives out lists that a subscriber may change without harm to the attempt's own", () => {
    const { source, panes } = piped(match({ steps: [(n) => n === 1, yes], outcomes: ['advanced', 'matched'] }));
    for (const n of [1, 2]) source.next(n);
    panes[0].elements.length = 0;
    source.complete();
    expect(panes[1]).toMatchObject({ outcome: 'matched', elements: [1, 2] });
  });

  it('takes a snapshot with another number of steps for a mismatch, and one with another within for its own', () => {
    const machineOf = (steps, within) => lib.createMatchMachine({ ...timing, steps, within, outcomes: ['timedOut'] });
    const saving = machineOf([yes, no], 50);
    const text = lib.encodeSnapshot(saving, fold(saving, [1, watermark(5)]).state);
    expect(lib.decodeSnapshot(machineOf([yes, no, no], 50), text).left).toMatchObject({ reason: 'mismatch' });
    const shorter = machineOf([yes, no], 20);
    expect(fold(shorter, [watermark(99)], lib.decodeSnapshot(shorter, text).right).panes).toMatchObject([{ time: 21 }]);
  });
});

import { concat, EMPTY, NEVER, of, range, Subject, take } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { clock, element, end, fold, key, opened, reloaded, timestamp, watermark } from '../../testing/machine.js';
import { record } from '../../testing/subscription.js';

const side = { timestamp, key };
const sides = { left: side, right: side };
const replay = { ...sides, watermark: lib.boundedOutOfOrderness(0, { idleAfter: Infinity }) };
const manual = { ...sides, watermark: lib.manualWatermarks() };
const ends = (name) => ({ ...end, side: name });
const lines = (results) =>
  results.map(({ time, outcome, left, right }) => [time, outcome, left, right].join(' ').trim());

describe('options', () => {
  it.each([
    [{}, 'after is undefined; say how far apart a pair may be'],
    [{ after: -1 }, 'after is -1; use 0 ms or more'],
    [{ before: Infinity }, 'before is Infinity; use whole milliseconds'],
    [{ after: 1, unmatched: true }, 'unmatched is true; use "left" or "right" or "both"'],
    [{ after: 1, right: undefined }, 'right is undefined; pass an object'],
    [{ after: 1, right: { key } }, 'right.timestamp is undefined; pass a function'],
    [{ after: 1, left: { timestamp } }, 'left.key is undefined; give both sides a key, or neither'],
    [{ after: 1, left: { ...side, watermark: 1 } }, 'joinByEventTime left: watermark is 1; move or remove it'],
    [{ after: 1, timestamp: 1 }, 'timestamp is 1; move or remove it'],
    [{ after: 1, watermark: undefined }, 'watermark is undefined; say how long to wait'],
    [{ after: 1, watermark: lib.boundedOutOfOrderness(1) }, "the watermark's idleAfter is undefined"],
  ])('%j is refused', (options, message) => {
    expect(() => lib.joinByEventTime(NEVER, { ...replay, ...options })).toThrow(message);
  });

  it('the right side and maxGap are required', () => {
    expect(() => lib.joinAsOf({ maxGap: 1 })).toThrow('pass the right side as an Observable, and then the options');
    expect(() => lib.joinAsOf(NEVER, replay)).toThrow('maxGap is undefined; say how long');
  });

  it('an operator for windows cannot follow', () => {
    const joined = NEVER.pipe(lib.joinAsOf(NEVER, { ...replay, maxGap: 1 }));
    expect(() => joined.pipe(lib.withAggregate(lib.countOf()))).toThrow('cannot follow joinAsOf');
  });
});

describe('the machines', () => {
  it.each([[5], [null], [{}], [{ at: 1 }], [{ left: 1, right: 1 }]])('%j is an invalid element', (value) => {
    const options = { ...manual, after: 1 };
    expect(() => fold(lib.createJoinMachine(options), [element(value)])).toThrow('give either { left } or { right }');
    const { dropped } = fold(lib.createJoinMachine({ ...options, onInvalid: 'drop' }), [element(value)]);
    expect(dropped).toMatchObject([{ reason: 'invalid', element: value }]);
  });

  it('take 0 for an element, and null for the other side', () => {
    const events = [
      { left: 0, right: null },
      { left: null, right: 0 },
    ];
    expect(lines(fold(lib.createJoinMachine({ ...manual, after: 0 }), events).panes)).toEqual(['0 matched 0 0']);
  });

  it('end only a side that there is', () => {
    expect(() => fold(lib.createJoinMachine({ ...manual, after: 0 }), [ends('top')])).toThrow('side is "top"');
    expect(() => fold(lib.createAlertMachine({ timestamp, when: Boolean }), [ends('left')])).toThrow('only a join has');
  });

  it('run under panesOf', async () => {
    const machine = lib.createAsOfMachine({ ...replay, maxGap: 5 });
    const rights = [];
    for await (const { right } of lib.panesOf(machine, [{ left: 3 }, { left: 9 }, { right: 2 }])) rights.push(right);
    expect(rights).toEqual([2, undefined]);
  });

  it("give punctuated each side's own elements, and follow the slower", () => {
    const machine = lib.createJoinMachine({
      ...sides,
      after: 2,
      unmatched: 'left',
      watermark: lib.punctuated((n) => n),
    });
    const { steps } = fold(machine, [{ left: 1 }, { left: 50 }, { right: 0 }, { right: 9 }]);
    expect(steps.map(({ emissions }) => lines(emissions))).toEqual([[], [], [], ['4 timedOut 1']]);
  });

  it.each([
    [2, 'unfinished'],
    [3, 'timedOut'],
  ])("count a side's own watermark of %d when it ends", (time, outcome) => {
    const strategy = lib.punctuated((n) => (n < 0 ? time : undefined));
    const machine = lib.createJoinMachine({ ...sides, after: 2, unmatched: 'left', watermark: strategy });
    const { panes } = fold(machine, [{ right: -1 }, ends('right'), { left: 1 }, watermark(9)]);
    expect(lines(panes)).toEqual([`4 ${outcome} 1`]);
  });

  it('leave a late right element out of force if its tie is lower', () => {
    const right = { timestamp, key, thenBy: ({ version }) => version };
    const machine = lib.createAsOfMachine({ ...manual, right, maxGap: Infinity });
    const late = [2, 3, 1].map((version) => ({ right: { at: 1, version } }));
    const { panes, dropped } = fold(machine, [watermark(5), ...late, { left: 6 }, end]);
    expect(panes[0].right.version).toBe(3);
    expect(dropped.map(({ reason }) => reason)).toEqual(['late', 'late', 'late']);
  });

  it('do not put a late right element in force beyond maxGap', () => {
    const machine = lib.createAsOfMachine({ ...manual, maxGap: 2 });
    expect(fold(machine, [watermark(5), { right: 1 }, { left: 6 }, end]).panes).toMatchObject([{ right: undefined }]);
  });

  it('count each element held towards the limits', () => {
    const machine = lib.createJoinMachine({ ...manual, after: 1, limits: { bufferedElements: 2 } });
    const { state } = fold(machine, [{ left: 1 }, { right: 1 }, watermark(2), { left: 3 }, { right: 9 }]);
    expect(() => fold(machine, [{ left: 4 }], state)).toThrow('3 is over limits.bufferedElements (2)');
  });
});

describe('snapshots', () => {
  const live = { ...sides, after: 20, unmatched: 'left', watermark: lib.boundedOutOfOrderness(0, { idleAfter: 5 }) };

  it('open a side that had ended, which then holds time back until it is idle', () => {
    const machine = lib.createJoinMachine(live);
    const before = fold(machine, [element({ right: 0 }, 0), ends('right'), element({ left: 1 }, 1)]);
    const events = [element({ left: 90 }, 4), element({ right: 3 }, 8), clock(13)];
    const { steps } = fold(machine, events, reloaded(machine, before.state));
    expect(lines(steps.flatMap(({ emissions }) => emissions))).toEqual(['3 matched 1 3']);
  });

  it('of one join do not open in the other', () => {
    const machine = lib.createJoinMachine(live);
    const text = lib.encodeSnapshot(machine, machine.initial);
    expect(() => opened(lib.createAsOfMachine({ ...manual, maxGap: 1 }), text)).toThrow('operator is join, but here');
  });

  it('start timing silence once idleAfter is added', () => {
    const old = lib.createJoinMachine({ ...live, ...replay });
    const machine = lib.createJoinMachine(live);
    const state = opened(machine, lib.encodeSnapshot(old, fold(old, [{ left: 1 }]).state));
    const { steps } = fold(machine, [clock(1000), clock(1020), clock(1021)], state);
    expect(steps.map(({ emissions }) => lines(emissions))).toEqual([[], [], ['22 timedOut 1']]);
  });
});

describe('the operators', () => {
  it('stop a synchronous side once the subscriber has left', () => {
    const seen = record(of(0).pipe(lib.joinByEventTime(range(0, Infinity), { ...replay, after: 9 }), take(2)));
    expect(lines(seen.panes)).toEqual(['0 matched 0 0', '1 matched 0 1']);
  });

  it('report only elements without a partner at an unsubscribe, and each once under distinctBy', () => {
    const dropped = [];
    const distinct = { timestamp, distinctBy: (n) => n };
    const options = { ...replay, left: distinct, right: distinct, after: 0, onDropped: (drop) => dropped.push(drop) };
    const seen = record(concat(of(1, 1, 2), NEVER).pipe(lib.joinByEventTime(concat(of(1), NEVER), options)));
    seen.subscription.unsubscribe();
    expect(lines(seen.panes)).toEqual(['1 matched 1 1']);
    expect(dropped).toEqual([{ reason: 'unfired', key: undefined, window: { start: 2, end: 3 }, count: 1 }]);
  });

  it('move both sides by watermarks', () => {
    const [left, watermarks] = [new Subject(), new Subject()];
    const seen = record(left.pipe(lib.joinByEventTime(NEVER, { ...sides, after: 2, unmatched: 'left', watermarks })));
    left.next(1);
    watermarks.next(3);
    expect(lines(seen.panes)).toEqual(['4 timedOut 1']);
  });

  it('give their results to withDelivery', () => {
    const sent = [];
    const send = (results) => (sent.push(...results), EMPTY);
    const seen = record(of(1, 2).pipe(lib.joinAsOf([2], { ...replay, maxGap: 0 }), lib.withDelivery({ send })));
    expect(sent).toMatchObject([
      { left: 1, right: undefined },
      { left: 2, right: 2 },
    ]);
    expect(seen.isComplete).toBe(true);
  });
});

// What the keyed machines keep count of, tell and restore, which their results alone do not show.
import { describe, expect, it } from 'vitest';
import { end, eventMachine, fold, key, reloaded, timestamp, watermark } from '../../testing/machine.js';
import * as lib from '../index.js';

const manual = { timestamp, key, watermark: lib.manualWatermarks() };
const at = (time, key?, id?) => ({ at: time, key, id });
const idOf = ({ id }) => id;

const timer = (options?) =>
  lib.createProcessMachine({
    ...manual,
    onElement: (_due, _element, { time }) => ({ state: time + 10 }),
    deadline: (due) => due,
    onDeadline: () => ({ state: undefined, emit: ['due'] }),
    onEnd: () => ({ emit: ['end'] }),
    ...options,
  });

describe('a keyed machine', () => {
  it("tells inspect a key's whole life, and what is open and queued", () => {
    const events = [];
    fold(timer({ inspect: (event) => events.push(event) }), [at(1, 'a'), watermark(1), watermark(20)]);
    const told = events.filter(({ type }) => type !== 'watermarkMoved');
    expect(told).toMatchObject([
      { type: 'waiting', openWindows: 0, queued: 1 },
      { type: 'taken', key: 'a' },
      { type: 'deadlineSet', key: 'a', time: 11 },
      { type: 'waiting', openWindows: 1, queued: 0 },
      { type: 'deadlinePassed', key: 'a', time: 11 },
      { type: 'forgotten', key: 'a' },
      { type: 'waiting', openWindows: 0 },
    ]);
  });

  it('ends its keys in the order in which they came', () => {
    const keys = ['z', 'm', 'a', 'q', 'b'];
    const { panes } = fold(timer(), [...keys.map((each, time) => at(time, each)), end]);
    expect(panes.map(({ key, value }) => `${key} ${value}`)).toEqual(keys.map((each) => `${each} end`));
  });

  it('knows the ids that were waiting in a snapshot, and stops counting them in their turn', () => {
    const machine = timer({
      distinctBy: idOf,
      onElement: () => ({ emit: ['taken'] }),
      limits: { bufferedElements: 2 },
    });
    const state = reloaded(machine, fold(machine, [at(5, 'a', 1)]).state);
    const { values } = fold(machine, [at(5, 'a', 1), watermark(5), at(6, 'a', 2), watermark(6)], state);
    expect(values).toEqual(['taken', 'taken']);
    expect(() => fold(machine, [at(6, 'a', 2)], state)).toThrow('4 is over limits.bufferedElements (2)');
  });

  it('gives every result of a step that panesOf pauses', async () => {
    const elements = Array.from({ length: 5000 }, (_, time) => at(time, time));
    const times = [];
    for await (const { time } of lib.panesOf(timer({ onEnd: undefined }), [...elements, at(9000)])) times.push(time);
    expect(times).toEqual(elements.map((each) => each.at + 10));
  });
});

describe('a joining machine', () => {
  const side = { timestamp, key, distinctBy: idOf };
  const sides = { left: side, right: side, watermark: lib.manualWatermarks() };
  const join = lib.createJoinMachine({ ...sides, before: 10, after: 10 });

  it('leaves out a repeat after a restore', () => {
    const state = reloaded(join, fold(join, [{ left: at(5, 'a', 1) }]).state);
    expect(fold(join, [{ left: at(5, 'a', 1) }, { right: at(6, 'a', 1) }], state).panes).toHaveLength(1);
  });

  it.each([null, undefined])('takes no element with the id %s for a repeat', (id) => {
    const lefts = [{ left: at(5, 'a', id) }, { left: at(5, 'a', id) }];
    expect(fold(join, [...lefts, { right: at(6, 'a', 1) }]).panes).toHaveLength(2);
  });

  it('lets time go on as soon as the slower side ends', () => {
    const machine = lib.createJoinMachine({ left: side, right: side, after: 10, unmatched: 'left' });
    const events = [{ right: at(0, 'b') }, { left: at(1, 'a') }, { left: at(50, 'c') }, { type: 'end', side: 'right' }];
    expect(fold(machine, events).steps.at(-1).emissions).toMatchObject([{ key: 'a', outcome: 'unfinished' }]);
  });

  it('as of, gives no result for a late left element', () => {
    const { panes, dropped } = fold(lib.createAsOfMachine({ ...sides, maxGap: 10 }), [watermark(5), { left: at(1) }]);
    expect([panes, dropped]).toMatchObject([[], [{ reason: 'late' }]]);
  });
});

it('a meter whose readings are over no longer counts as open', () => {
  const aggregate = lib.integralOf(() => 1, { per: 1, maxGap: 5 });
  const machine = eventMachine({ window: lib.tumbling(10), aggregate, limits: { openWindows: 2 } });
  const events = [0, 100, 200, 300, 400].flatMap((time) => [at(time, time), watermark(time + 50)]);
  expect(fold(machine, events).values).toEqual([5, 5, 5, 5, 5]);
});

import { map, NEVER, of, pipe, share } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../testing/machine.js';
import { record } from '../testing/subscription.js';
import * as lib from './index.js';

const window = lib.tumbling(10);
const byTime = (options) => lib.windowByEventTime({ window, timestamp: Number, flushOnClose: true, ...options });
const byArrival = (options) => lib.windowByProcessingTime({ window, ...options });
const refinements = {
  withTrigger: lib.withTrigger(lib.countTrigger(2)),
  withEvictor: lib.withEvictor(lib.countEvictor(1)),
  withAggregate: lib.withAggregate(lib.countOf()),
  withSnapshots: lib.withSnapshots({ on: NEVER, save: String }),
};
const { withTrigger, withEvictor, withAggregate } = refinements;

describe('a with… operator', () => {
  it('leaves its input usable, and the chain subscribes to the source once', () => {
    let reads = 0;
    const windows = of(1, 2, 3).pipe(
      map((n) => (reads++, n)),
      byTime(),
    );
    expect(record(windows.pipe(withEvictor, withTrigger)).values).toEqual([[2], [3]]);
    expect(record(windows.pipe(withTrigger, withAggregate)).values).toEqual([2, 3]);
    expect([record(windows).values, reads]).toEqual([[[1, 2, 3]], 9]);
  });

  it.each(Object.entries(refinements))(
    '%s throws while the pipe is built if it is misplaced or repeated',
    (name, operator) => {
      for (const before of [
        pipe(),
        pipe(
          byTime(),
          map((pane) => pane),
        ),
        pipe(byTime(), share()),
      ]) {
        expect(() => NEVER.pipe(before, operator)).toThrow(
          new RegExp(`^${name}: it must directly follow windowByEventTime.*move it`),
        );
      }
      expect(() => NEVER.pipe(byTime(), operator, operator)).toThrow(
        new RegExp(`^${name}: it appears twice.*remove one`),
      );
    },
  );

  it.each(['withTrigger', 'withEvictor'])('%s cannot follow withAggregate', (name) => {
    expect(() => NEVER.pipe(byTime(), withAggregate, refinements[name])).toThrow(
      `${name}: it comes after withAggregate; move it before`,
    );
  });
});

const snapshots = (options) => lib.withSnapshots({ on: NEVER, save: String, ...options });

// prettier-ignore
it.each([
  ['windowByEventTime: options is undefined', () => lib.windowByEventTime()],
  ['windowByEventTime: timestamp is undefined', () => lib.windowByEventTime({ window })],
  ['windowByEventTime: trigger is 5; pass it to withTrigger', () => byTime({ trigger: 5 })],
  [`windowByEventTime: idleAfter is 5; write watermark: boundedOutOfOrderness('2s', { idleAfter })`, () => byTime({ idleAfter: 5 })],
  ['sortByEventTime: idleAfter is 5; write watermark: bounded', () => lib.sortByEventTime({ idleAfter: 5 })],
  ['createAsOfMachine: partition is 5; write watermark: bounded', () => lib.createAsOfMachine({ partition: 5 })],
  ['windowByEventTime: maxAhead is 5; write watermark: boundedOutOfOrderness', () => byTime({ maxAhead: 5 })],
  ['windowByEventTime: watermarks is 5; pass an Observable', () => byTime({ watermarks: 5 })],
  ['windowByEventTime: flushOn is "pagehide"; pass an Observable', () => byTime({ flushOn: 'pagehide' })],
  ['windowByEventTime: flushOnError is "yes"', () => byTime({ flushOnError: 'yes' })],
  ['windowByEventTime: onDropped is true', () => byTime({ onDropped: true })],
  ['windowByEventTime: scheduler is {}; pass one such as asyncScheduler', () => byTime({ scheduler: {} })],
  ['windowByEventTime: 86400000 is over limits.windowsPerElement', () => byTime({ window: lib.sliding('1d', 1) })],
  ['windowByProcessingTime: timestamp is the function Number; move or remove it', () => byArrival({ timestamp: Number })],
  ['windowByProcessingTime: allowedLateness is 5; move or remove it', () => byArrival({ allowedLateness: 5 })],
  ['withTrigger: trigger is the function countTrigger', () => lib.withTrigger(lib.countTrigger)],
  ['withTrigger: trigger is "custom"; session windows merge', () => NEVER.pipe(byTime({ window: lib.session(1) }), lib.withTrigger({ onElement: String }))],
  ['withTrigger: trigger is "eventTimeTrigger"; processing-time', () => NEVER.pipe(byArrival(), lib.withTrigger(lib.eventTimeTrigger()))],
  ['withEvictor: evictor is 100', () => lib.withEvictor(100)],
  ['withAggregate: aggregate is the function countOf', () => lib.withAggregate(lib.countOf)],
  ['withSnapshots: on is undefined; pass an Observable', () => snapshots({ on: undefined })],
  ['withSnapshots: save is "key"', () => snapshots({ save: 'key' })],
  ['withSnapshots: restore is {}; pass saved text', () => snapshots({ restore: {} })],
  ['withSnapshots: load is 1', () => snapshots({ load: 1 })],
  ['scanWindows: within is -1', () => lib.scanWindows({ within: -1 })],
  ['scanWindows: maxPanes is 0', () => lib.scanWindows({ maxPanes: 0 })],
  ['scanWindows: options is "1m"', () => lib.scanWindows('1m')],
  ['logDecisions: write is {', () => lib.logDecisions({})],
])('%s', (start, build) => {
  expect(thrownBy(build).message.slice(0, start.length)).toBe(start);
});

it('a window that fires often under an evictor selects from each element once', () => {
  let selections = 0;
  const sum = lib.withAggregate(lib.sumOf((n) => (selections++, n)));
  const { values } = record(
    of(1, 2, 3, 4).pipe(byTime(), lib.withTrigger(lib.countTrigger(1)), lib.withEvictor(lib.countEvictor(3)), sum),
  );
  expect([values, selections]).toEqual([[1, 3, 6, 9], 4]);
});

it('a pane whose accumulator is changed in place stays as it was, and may be frozen', () => {
  for (const each of [window, lib.sliding(10, 5), lib.session(10)]) {
    const list = {
      ...lib.folding([], (seen, n) => (seen.push(n), seen)),
      merge: (a, b) => (a.push(...b), a),
      commutative: true,
    };
    const frozen = map((pane) => ({ value: Object.freeze(pane.value).join('') }));
    const { values, errors } = record(
      of(1, 2, 30, 3, 4).pipe(byTime({ window: each, allowedLateness: 50 }), lib.withAggregate(list), frozen),
    );
    expect([errors, [...new Set(values)]]).toEqual([[], ['12', '123', '1234', '30']]);
  }
});

import { NEVER, of } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { record } from '../../testing/subscription.js';

const timing = { timestamp: (n) => n, watermark: lib.boundedOutOfOrderness(5, { idleAfter: Infinity }) };
const yes = () => true;
const LIVE = "boundedOutOfOrderness('2s', { idleAfter: '10s' })";

const valid = {
  sortByEventTime: {},
  processByEventTime: { onElement: () => ({}) },
  alertByEventTime: { when: yes },
  matchByEventTime: { steps: [yes, yes], within: 5 },
};
const create = (name, options) => lib[name]({ ...timing, ...valid[name], ...options });

describe.each(Object.keys(valid))('%s', (name) => {
  it.each([
    [
      { watermark: undefined },
      `watermark is undefined; say how long to wait for elements that are out of order, as in watermark: ${LIVE}`,
    ],
    [{ watermark: lib.boundedOutOfOrderness(5) }, `write ${LIVE}, or idleAfter: Infinity for a replay`],
    [{ watermark: '2s' }, 'watermark is "2s"'],
    [{ timestamp: undefined }, 'timestamp is undefined'],
    [{ thenBy: 'id' }, 'thenBy is "id"'],
    [{ distinctBy: 'id' }, 'distinctBy is "id"'],
    [{ onDropped: true }, 'onDropped is true'],
    [{ inspect: true }, 'inspect is true'],
    [{ onInvalid: 'skip' }, 'onInvalid is "skip"'],
    [{ watermarks: 5 }, 'watermarks is 5'],
    [{ holdWhile: true }, 'holdWhile is true'],
    [{ scheduler: {} }, 'scheduler is {}'],
    [{ limits: { openWindows: 0 } }, 'limits.openWindows is 0'],
    [{ allowedLateness: 5 }, 'allowedLateness is 5'],
    [{ flushOnError: true }, 'flushOnError is true'],
  ])('refuses %j', (options, message) => {
    expect(() => create(name, options)).toThrow(message);
    expect(() => create(name, options)).toThrow(new RegExp(`^${name}: `));
  });

  it('refuses to be called with no options', () => {
    expect(() => lib[name]()).toThrow(`${name}: options is undefined`);
  });

  it.each([
    ['withOrder', lib.withOrder()],
    ['withTrigger', lib.withTrigger(lib.countTrigger(1))],
    ['withEvictor', lib.withEvictor(lib.countEvictor(1))],
    ['withAggregate', lib.withAggregate(lib.countOf())],
    ['withDistinct', lib.withDistinct((n) => n)],
    ['withEmptyWindows', lib.withEmptyWindows({ for: 5 })],
    ['toSeries', lib.toSeries({ last: 5 })],
  ])('is refused by %s', (refiner, refine) => {
    expect(() => NEVER.pipe(create(name), refine)).toThrow(
      `${refiner}: it cannot follow ${name}, which has no windows`,
    );
  });

  it.each([{}, NaN, undefined])('takes an element whose thenBy gives %j as invalid', (tie) => {
    const { errors } = record(of(1).pipe(create(name, { thenBy: () => tie, onDropped: yes })));
    expect(errors).toMatchObject([{ message: expect.stringContaining('thenBy') }]);
  });
});

it.each([
  ['sortByEventTime', { key: yes }, 'key is'],
  ['processByEventTime', { onElement: undefined }, 'onElement is undefined'],
  ['processByEventTime', { deadline: yes }, 'with deadline, pass one such as () => ({ state: undefined })'],
  ['processByEventTime', { onDeadline: yes }, 'with onDeadline, pass one such as (state) => state.dueAt'],
  ['processByEventTime', { deadline: '5m', onDeadline: yes }, 'deadline is "5m"'],
  ['processByEventTime', { onEnd: 1 }, 'onEnd is 1'],
  ['processByEventTime', { initial: 0 }, 'initial is 0'],
  ['alertByEventTime', { when: undefined }, 'when is undefined'],
  ['alertByEventTime', { until: '5m' }, 'until is "5m"'],
  ['alertByEventTime', { for: -1 }, 'for is -1'],
  ['alertByEventTime', { for: 'a while' }, 'for is "a while"'],
  ['alertByEventTime', { maxGap: -1 }, 'maxGap is -1'],
  ['matchByEventTime', { steps: [yes] }, 'pass an array of two or more functions, such as [isOrder, isPayment]'],
  ['matchByEventTime', { steps: yes }, 'pass an array of two or more functions'],
  ['matchByEventTime', { steps: [yes, 'paid'] }, 'steps[1] is "paid"'],
  ['matchByEventTime', { within: undefined }, 'within is undefined'],
  ['matchByEventTime', { within: 0 }, 'within is 0'],
  ['matchByEventTime', { unless: [yes] }, 'unless is ['],
  ['matchByEventTime', { again: 'skip' }, 'again is "skip"'],
  ['matchByEventTime', { outcomes: 'timedOut' }, "pass an array such as ['matched', 'timedOut']"],
  ['matchByEventTime', { outcomes: [] }, "pass an array such as ['matched', 'timedOut']"],
  ['matchByEventTime', { outcomes: ['timeout'] }, 'one of outcomes is "timeout"'],
])('%s refuses %j', (name, options, message) => {
  expect(() => create(name, options)).toThrow(message);
});

it('sortByEventTime is refused by withDelivery', () => {
  expect(() => NEVER.pipe(create('sortByEventTime'), lib.withDelivery({ send: () => NEVER }))).toThrow(
    'withDelivery: it cannot follow sortByEventTime; use processByEventTime, and emit each element.',
  );
});

describe.each([
  ['createProcessMachine', valid.processByEventTime],
  ['createAlertMachine', valid.alertByEventTime],
  ['createMatchMachine', valid.matchByEventTime],
])('%s', (name, own) => {
  it('needs neither a watermark nor idleAfter', () => {
    for (const watermark of [undefined, lib.boundedOutOfOrderness(5)]) {
      expect(() => lib[name]({ ...timing, ...own, watermark })).not.toThrow();
    }
  });

  it.each(['watermarks', 'holdWhile', 'scheduler', 'onDropped'])("refuses %s, which is a host's", (option) => {
    expect(() => lib[name]({ ...timing, ...own, [option]: 1 })).toThrow(`${name}: ${option} is 1`);
  });
});

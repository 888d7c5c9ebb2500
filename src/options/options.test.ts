import { describe, expect, it } from 'vitest';
import { element, eventMachine, fold, processingMachine, thrownBy, watermark } from '../../testing/machine.js';
import * as lib from '../index.js';
import { show } from './show.js';

const window = lib.tumbling(10);
const count = lib.countTrigger(2);
const unmergeable = { name: 'mine', initial: 0, onElement: () => 'CONTINUE' };
const onSessions = (trigger) => eventMachine({ window: lib.session(5), trigger });
const onProcessingTime = (trigger) => processingMachine({ window, trigger });
const answering = (answer) => fold(eventMachine({ window, trigger: { initial: 0, onElement: () => answer } }), [1]);
const assigning = (windows) => fold(eventMachine({ window: { assign: () => windows } }), [1]);
const evicting = (evictor) => fold(eventMachine({ window, evictor }), [1, watermark(9)]);
const summing = (aggregate) => fold(eventMachine({ window, aggregate }), [1]);
const stepping = (event, state) => eventMachine({ window }).step(state ?? eventMachine({ window }).initial, event);

const FUNCTION = 'pass a function';
const WHOLE = 'use a whole number';
const UNITS = 'ms, s, m, h or d';

// prettier-ignore
const refusals = [
  [() => lib.tumbling(0), 'tumbling: size is 0', 'use 1 ms or more'],
  [() => lib.tumbling('5x'), 'tumbling: size is "5x"', UNITS],
  [() => lib.tumbling('1M'), 'tumbling: size is "1M"', UNITS],
  [() => lib.tumbling('1M  '), 'tumbling: size is "1M  "', UNITS],
  [() => lib.tumbling('500'), 'tumbling: size is "500"', UNITS],
  [() => lib.tumbling('1h30m'), 'tumbling: size is "1h30m"', UNITS],
  [() => lib.tumbling('1s!'), 'tumbling: size is "1s!"', UNITS],
  [() => lib.tumbling('1,5s'), 'tumbling: size is "1,5s"', UNITS],
  [() => lib.tumbling('1constructor'), 'tumbling: size is "1constructor"', UNITS],
  [() => lib.tumbling(['1s']), 'tumbling: size is ["1s"]', UNITS],
  [() => lib.tumbling(0.5), 'tumbling: size is 0.5', 'whole milliseconds'],
  [() => lib.tumbling(Infinity), 'tumbling: size is Infinity', UNITS],
  [() => lib.tumbling(10, 5), 'tumbling: options is 5', 'pass an object with offset'],
  [() => lib.tumbling(10, { offset: NaN }), 'tumbling: offset is NaN', UNITS],
  [() => lib.sliding(-1, 1), 'sliding: size is -1', '1 ms or more'],
  [() => lib.sliding(10), 'sliding: slide is undefined', UNITS],
  [() => lib.sliding(10, 5, { ofset: 1 }), 'sliding: ofset is 1', 'the options here are offset'],
  [() => lib.session('0s'), 'session: gap is "0s"', '1 ms or more'],
  [() => lib.calendar('fortnight'), 'calendar: unit is "fortnight"', '"day" or "week" or "month" or "quarter"'],
  [() => lib.calendar('day', { timeZone: 'Mars/Olympus' }), 'calendar: timeZone is "Mars/Olympus"', 'IANA name'],
  [() => lib.calendar('day', { timezone: 'UTC' }), 'calendar: timezone is "UTC"', 'are timeZone, weekStartsOn'],
  [() => lib.calendar('week', { weekStartsOn: 8 }), 'calendar: weekStartsOn is 8', "a day's name"],
  [() => lib.boundedOutOfOrderness(-1), 'boundedOutOfOrderness: bound is -1', '0 ms or more'],
  [() => lib.boundedOutOfOrderness(0, { idleAfter: 0 }), 'boundedOutOfOrderness: idleAfter is 0', '1 ms or more'],
  [() => lib.boundedOutOfOrderness(0, { maxAhead: -1 }), 'boundedOutOfOrderness: maxAhead is -1', '0 ms or more'],
  [() => lib.boundedOutOfOrderness(0, { partition: 'id' }), 'boundedOutOfOrderness: partition is "id"', FUNCTION],
  [() => lib.boundedOutOfOrderness(0, { idle: 1 }), 'boundedOutOfOrderness: idle is 1', 'idleAfter'],
  [() => lib.punctuated(), 'punctuated: watermarkOf is undefined', FUNCTION],

  [() => lib.countTrigger(-1), 'countTrigger: n is -1', `${WHOLE}, 1 or more`],
  [() => lib.countTrigger(0), 'countTrigger: n is 0', WHOLE],
  [() => lib.countTrigger(1.5), 'countTrigger: n is 1.5', WHOLE],
  [() => lib.countOrTimeoutTrigger('3', 5), 'countOrTimeoutTrigger: n is "3"', WHOLE],
  [() => lib.countOrTimeoutTrigger(3, 0), 'countOrTimeoutTrigger: timeout is 0', '1 ms or more'],
  [() => lib.delayTrigger(0), 'delayTrigger: delay is 0', '1 ms or more'],
  [() => lib.delayTrigger(1, { after: 'any' }), 'delayTrigger: after is "any"', '"first" or "last"'],
  [() => lib.delayTrigger(1, 'last'), 'delayTrigger: options is "last"', 'an object with after'],
  [() => lib.deltaTrigger(NaN, Math.max), 'deltaTrigger: threshold is NaN', 'finite number'],
  [() => lib.deltaTrigger(1), 'deltaTrigger: delta is undefined', FUNCTION],
  [() => lib.elementTrigger(true), 'elementTrigger: predicate is true', FUNCTION],
  [() => lib.closeOn('logout'), 'closeOn: predicate is "logout"', FUNCTION],
  [() => lib.continuousEventTimeTrigger(0), 'continuousEventTimeTrigger: every is 0', '1 ms or more'],
  [() => lib.continuousProcessingTimeTrigger(0), 'continuousProcessingTimeTrigger: every is 0', '1 ms or more'],
  [() => lib.anyOf(), 'anyOf: the list of triggers is []', 'at least one'],
  [() => lib.allOf(count, lib.eventTimeTrigger), 'allOf: trigger is the function eventTimeTrigger', 'such as countTrigger(5)'],
  [() => lib.purgingTrigger(null), 'purgingTrigger: trigger is null', 'such as countTrigger(5)'],
  [() => lib.earlyAndLate({ early: 5 }), 'earlyAndLate: early is 5', 'such as'],
  [() => lib.earlyAndLate({ late: {} }), 'earlyAndLate: late is {}', 'such as'],
  [() => lib.earlyAndLate({ onTime: 1 }), 'earlyAndLate: onTime is 1', 'early, late'],
  [() => lib.processingTimeoutTrigger(5, 5), 'processingTimeoutTrigger: trigger is 5', 'such as'],
  [() => lib.processingTimeoutTrigger(count, -5), 'processingTimeoutTrigger: timeout is -5', '1 ms or more'],
  [() => lib.processingTimeoutTrigger(count, 5, true), 'processingTimeoutTrigger: options is true', 'resetOnElement'],
  [() => lib.processingTimeoutTrigger(count, 5, { resetOnElement: 1 }), 'processingTimeoutTrigger: resetOnElement is 1', 'true or false'],
  [() => lib.processingTimeoutTrigger(count, 5, { clearOnTimeout: 0 }), 'processingTimeoutTrigger: clearOnTimeout is 0', 'true or false'],
  ...['onEventTime', 'onProcessingTime', 'onMerge', 'onFire', 'onFlush', 'clear'].map((hook) =>
    [() => lib.defineTrigger({ ...unmergeable, [hook]: 1 }), `defineTrigger: ${hook} is 1`, FUNCTION]),
  ...['registerEventTimeTimer', 'deleteEventTimeTimer', 'registerProcessingTimeTimer', 'deleteProcessingTimeTimer'].flatMap((name) => [
    [() => lib[name](NaN), `${name}: time is NaN`, 'milliseconds'],
    [() => lib[name]('5s'), `${name}: time is "5s"`, 'milliseconds'],
  ]),
  [() => onSessions(unmergeable), 'createWindowMachine: trigger is "mine"', 'give it an onMerge'],
  [() => onSessions(lib.purgingTrigger(lib.anyOf(count, lib.earlyAndLate({ late: unmergeable })))), 'createWindowMachine: trigger is "mine"', 'onMerge'],
  [() => onProcessingTime(lib.eventTimeTrigger()), 'createWindowMachine: trigger is "eventTimeTrigger"', 'windowByEventTime'],
  [() => onProcessingTime(lib.allOf(count, lib.continuousEventTimeTrigger(5))), 'createWindowMachine: trigger is "continuousEventTimeTrigger"', 'no watermark'],
  [() => fold(onProcessingTime({ ...unmergeable, onElement: () => ({ timers: [lib.registerEventTimeTimer(3)] }) }), [1]), 'createWindowMachine: the event-time timer of mine is 3', 'no watermark'],
  ...[undefined, 'fire', { count: 1 }, { result: 'YES' }, { timers: 5 }, { timers: [lib.registerEventTimeTimer(1), 5] }, { timers: [null] }].map((answer) =>
    [() => answering(answer), `trigger custom: the answer is ${show(answer)}`, "return 'CONTINUE'"]),

  [() => lib.countEvictor(-1), 'countEvictor: n is -1', `${WHOLE}, 0 or more`],
  [() => lib.countEvictor(1, { when: 'never' }), 'countEvictor: when is "never"', '"before" or "after" or "both"'],
  [() => lib.deltaEvictor('5', Math.max), 'deltaEvictor: threshold is "5"', 'finite number'],
  [() => lib.deltaEvictor(5), 'deltaEvictor: delta is undefined', FUNCTION],
  [() => lib.deltaEvictor(5, Math.max, { boundary: 'evict' }), 'deltaEvictor: boundary is "evict"', 'the options here are when.'],
  [() => lib.timeEvictor(-1), 'timeEvictor: interval is -1', '0 ms or more'],
  [() => lib.timeEvictor(1, { when: 1 }), 'timeEvictor: when is 1', '"before"'],
  [() => lib.timeEvictor(1, { boundary: true }), 'timeEvictor: boundary is true', '"keep" or "evict"'],
  [() => evicting({}), 'createWindowMachine: evictor is {}', 'countEvictor(100)'],
  [() => evicting(null), 'createWindowMachine: evictor is null', 'countEvictor(100)'],
  [() => evicting({ evictAfter: 1 }), 'createWindowMachine: evictAfter is 1', FUNCTION],
  [() => evicting({ evictBefore: 1 }), 'createWindowMachine: evictBefore is 1', FUNCTION],
  [() => evicting({ evictBefore: () => undefined }), 'createWindowMachine: the result of evictBefore is undefined', 'records to keep'],
  [() => evicting({ evictAfter: (all) => all.map((each) => each.value) }), 'createWindowMachine: the result of evictAfter is [1]', 'records to keep'],

  ...['sumOf', 'minOf', 'maxOf', 'meanOf', 'countDistinctOf', 'firstOf', 'lastOf'].map((name) =>
    [() => lib[name]('price'), `${name}: select is "price"`, FUNCTION]),
  ...['sumOf', 'minOf', 'maxOf', 'meanOf'].map((name) =>
    [() => summing(lib[name](String)), `${name}: the selected value is "1"`, 'return a number']),
  [() => lib.reducing(), 'reducing: reduce is undefined', FUNCTION],
  [() => lib.folding(0), 'folding: fold is undefined', FUNCTION],
  [() => lib.fromMonoid({}, Number), 'fromMonoid: monoid is {}', 'concat'],
  [() => lib.fromMonoid({ concat: Math.max }), 'fromMonoid: select is undefined', FUNCTION],
  [() => lib.fromSemigroup({}, Number), 'fromSemigroup: semigroup is {}', 'concat'],
  [() => lib.fromSemigroup({ concat: Math.max }), 'fromSemigroup: select is undefined', FUNCTION],
  [() => lib.combine(), 'combine: parts is undefined', 'at least one'],
  [() => lib.combine({ n: lib.countOf }), 'combine: n is the function countOf', 'such as countOf()'],
  [() => summing(5), 'createWindowMachine: aggregate is 5', 'such as countOf()'],
  ...['merge', 'result', 'clone'].map((name) => [() => summing({ add: Math.max, [name]: 1 }), `createWindowMachine: ${name} is 1`, FUNCTION]),

  [() => lib.createWindowMachine(), 'createWindowMachine: options is undefined', 'pass an object'],
  [() => lib.createWindowMachine({ window }), 'createWindowMachine: timeDomain is undefined', '"event" or "processing"'],
  [() => eventMachine({ window: '1m' }), 'createWindowMachine: window is "1m"', "tumbling('1m')"],
  [() => eventMachine({ window, timestamp: 'at' }), 'createWindowMachine: timestamp is "at"', FUNCTION],
  [() => eventMachine({ window, key: 'id' }), 'createWindowMachine: key is "id"', FUNCTION],
  [() => eventMachine({ window, inspect: true }), 'createWindowMachine: inspect is true', FUNCTION],
  [() => eventMachine({ window, trigger: 5 }), 'createWindowMachine: trigger is 5', 'such as'],
  [() => eventMachine({ window, watermark: '2s' }), 'createWindowMachine: watermark is "2s"', 'boundedOutOfOrderness'],
  [() => eventMachine({ window, allowedLateness: -1 }), 'createWindowMachine: allowedLateness is -1', '0 ms or more'],
  [() => eventMachine({ window, allowedLatenes: 1 }), 'createWindowMachine: allowedLatenes is 1', 'allowedLateness'],
  [() => eventMachine({ window, onInvalid: 'skip' }), 'createWindowMachine: onInvalid is "skip"', '"error" or "drop"'],
  [() => eventMachine({ window, flushOnClose: 1 }), 'createWindowMachine: flushOnClose is 1', 'true or false or "always"'],
  [() => eventMachine({ window, limits: { openWindows: 0 } }), 'createWindowMachine: limits.openWindows is 0', WHOLE],
  [() => eventMachine({ window, limits: { windows: 1 } }), 'createWindowMachine limits: windows is 1', 'openWindows'],
  [() => processingMachine({ window, allowedLateness: 5 }), 'createWindowMachine: allowedLateness is 5', 'remove it'],
  ...[{ start: 0, end: 1 }, [{ start: 1, end: 1 }], [{ start: 0, end: 1 }, null], [{ start: '0', end: 1 }], [{ start: 0, end: '1' }]].map((windows) =>
    [() => assigning(windows), `createWindowMachine: the result of assign is ${show(windows)}`, 'start below end']),
  [() => stepping({ type: 'tick' }), 'step: event is {"type":"tick"}', "'element', 'timer', 'hold', 'flush' or 'end'"],
  [() => stepping(element(1, NaN)), 'step: now is NaN', 'finite'],
  [() => stepping({ type: 'timer', time: 1 }), 'step: domain is undefined', '"event" or "processing"'],
  [() => stepping({ type: 'timer', domain: 'processing' }), 'step: time is undefined', 'finite'],
  [() => stepping(element(1), {}), 'step: state is {}', 'machine.initial'],
  [() => stepping(element(1), JSON.parse(JSON.stringify(fold(eventMachine({ window }), [1]).state))), 'step: state is {"', 'decodeSnapshot'],
  [() => eventMachine({ window }).nextTimer(), 'nextTimer: state is undefined', 'machine.initial'],
  [() => lib.encodeSnapshot({}, {}), 'encodeSnapshot: machine is {}', 'createWindowMachine'],
  [() => lib.encodeSnapshot(eventMachine({ window })), 'encodeSnapshot: state is undefined', 'machine.initial'],
  [() => lib.decodeSnapshot('text'), 'decodeSnapshot: machine is "text"', 'createWindowMachine'],
];

it.each(refusals.map(([action, start, cure]) => [start, cure, action]))(
  '%s, and the cure is given',
  (start, cure, action) => {
    const { message } = thrownBy(action);
    expect(message.slice(0, start.length)).toBe(start);
    expect(message.slice(start.length)).toContain(cure);
  },
);

it.each([
  [250, 250],
  ['500ms', 500],
  ['15s', 15_000],
  ['30m', 1_800_000],
  ['1h', 3_600_000],
  ['7d', 604_800_000],
  ['1.1s', 1100],
  ['.5h', 1_800_000],
  [' 15 S ', 15_000],
  ['5MS', 5],
])('the duration %j is %i ms', (duration, millis) => {
  expect(lib.tumbling(duration).assign(null, 0)).toEqual([{ start: 0, end: millis }]);
});

describe('show', () => {
  it('cuts a long value, and survives one that JSON cannot write', () => {
    expect([show('x'.repeat(78)), show('x'.repeat(79))]).toEqual([`"${'x'.repeat(78)}"`, `"${'x'.repeat(79)}…`]);
    expect(
      [
        { big: 1n },
        Symbol('s'),
        (
          () => () =>
            1
        )(),
      ].map(show),
    ).toEqual(['an object', 'Symbol(s)', 'a function']);
  });
});

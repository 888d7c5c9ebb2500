import { TestScheduler } from 'rxjs/testing';
import { boundedOutOfOrderness, joinAsOf, joinByEventTime } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';
import { live } from '../testing/live-marbles.js';

// The letters a to e are on the left, and p to s on the right. See `live` for when a quiet stream's time passes.

const joining =
  (operator, own) =>
  ({ outage = '', ...options } = {}) =>
  (source, probe, cold, right) => {
    const { timestamp, ...shared } = live(probe, cold, outage);
    return source.pipe(operator(right, { ...shared, left: { timestamp }, right: { timestamp }, ...own, ...options }));
  };
const within5 = joining(joinByEventTime, { after: 5, unmatched: 'left' });
const asOf = joining(joinAsOf, { maxGap: 50 });
const replay = { watermark: boundedOutOfOrderness(2, { idleAfter: Infinity }) };

// prettier-ignore
describe('joinByEventTime', () => {
  it('gives a pair as soon as both have come, and ends when both sides have', () => expectPanes({
    input:    '-a--|',
    right:    '---p-q-|',
    expected: '---x-y-|',
    where: { x: '@3 matched = a p', y: '@5 matched = a q' },
    pipe: within5(),
  }));

  it('does not chain: 0 is alone, and 9 goes with 18', () => expectPanes({
    input:    'a--------b|',
    right:    '------------------p',
    expected: '------------------(xy)',
    where: { x: '@18m matched = b p', y: '@600001 timedOut = a' },
    frame: '1m',
    pipe: within5({ ...replay, after: '10m' }),
  }));

  it('waits for a slow side, whose elements are not late', () => expectPanes({
    input:    '-a--b-------c', times:      '0 20 30',
    right:    '--------p-q',   rightTimes: '4 40',
    expected: '--------x---y',
    where: { x: '@4 matched = a p', y: '@26 timedOut = b' },
    pipe: within5(replay),
  }));

  it('times out in silence', () => expectPanes({
    input:    '--a',
    right:    'p',
    expected: '----------x',
    where: { x: '@8 timedOut = a' },
    pipe: within5(),
  }));

  it('follows the left side once a right one that never speaks is idle', () => expectPanes({
    input:    '-a--b--c--d',
    right:    '',
    expected: '----------x',
    dropped:  '-----------u',
    unsubscribe: '-----------!',
    where: { x: '@7 timedOut = a', u: '[4, 11) unfired = 3' },
    pipe: within5(),
  }));

  it('waits for a side that never speaks, under idleAfter: Infinity', () => expectPanes({
    input:    '-a-b', times: '0 50',
    right:    '',
    expected: '',
    pipe: within5(replay),
  }));

  it('is held back again by a side that has been idle', () => expectPanes({
    input:    '-a--b----c',    times:      '1 3 40',
    right:    '-------p--q',   rightTimes: '0 8',
    expected: '----------x---y',
    dropped:  '-------l-------u',
    unsubscribe: '---------------!',
    where: { l: 'late { right: p }', x: '@8 matched = b q', y: '@7 timedOut = a', u: '[40, 41) unfired = 1' },
    pipe: within5(),
  }));

  it('takes a side that completes early for no proof', () => expectPanes({
    input:    '-a--------b',
    right:    '---|',
    expected: '---------x--------y',
    where: { x: '@7 unfinished = a', y: '@16 unfinished = b' },
    pipe: within5(),
  }));

  it.each([['3', 'unfinished'], ['5', 'timedOut']])('after a right side that ended at %s, 4 is %s', (rightTimes, outcome) => expectPanes({
    input:    '----a-b|', times: '4 20',
    right:    '-p|',      rightTimes,
    expected: '------x(y|)',
    where: { x: `@5 ${outcome} = a`, y: '@20 unfinished = b' },
    pipe: within5({ ...replay, after: 0 }),
  }));

  it("counts a side's silence before it completed as its time", () => expectPanes({
    input:    '-a-b-c-d-e-f-g', times:      '1 1 1 1 1 1 20',
    right:    'p-----------|',
    expected: '-------------x',
    dropped:  '--------------u',
    unsubscribe: '--------------!',
    where: { x: '@7 timedOut = a', u: '[20, 21) unfired = 1' },
    pipe: within5({ left: { timestamp: (e) => e.time, distinctBy: (e) => e.time } }),
  }));

  it('times out by the right side alone once the left has completed', () => expectPanes({
    input:    '-a|',
    right:    '---p-q', rightTimes: '0 9',
    expected: '-----x',
    where: { x: '@7 timedOut = a' },
    pipe: within5(replay),
  }));

  it.each([['-a-#', ''], ['-a', '---#']])('fails with a side, and reports what had no partner', (input, right) => expectPanes({
    input,
    right,
    expected: '---#',
    dropped:  '---u',
    where: { u: '[1, 2) unfired = 1' },
    pipe: within5(),
  }));

  it('waits out an outage under holdWhile', () => expectPanes({
    input:    '-a-----------------b',   times:      '1 15',
    right:    '--------------------p',  rightTimes: '4',
    expected: '--------------------x--------y',
    where: { x: '@4 matched = a p', y: '@21 timedOut = b' },
    pipe: within5({ outage: '---d-----------------u' }),
  }));

  it('without it, times out and finds the backlog late', () => expectPanes({
    input:    '-a',
    right:    '--------------------p',  rightTimes: '4',
    expected: '---------x',
    dropped:  '--------------------l',
    where: { x: '@7 timedOut = a', l: 'late { right: p }' },
    pipe: within5(),
  }));

  it('waits for the slowest partition of each side, until it is idle', () => expectPanes({
    input:    '-ab-b-b',  times:      '1 30 31 32',
    right:    'p-p-p-p',  rightTimes: '40 41 42 43',
    expected: '-----x',
    dropped:  '-------u',
    unsubscribe: '-------!',
    where: { x: '@7 timedOut = a', u: '[30, 44) unfired = 7' },
    pipe: within5({ watermark: boundedOutOfOrderness(2, { idleAfter: 4, partition: (e) => e.letter }) }),
  }));

  it('drops what is too far ahead, on either side', () => expectPanes({
    input:    '-a-b|',  times:      '1 99',
    right:    '--p-q|', rightTimes: '99 4',
    expected: '----x|',
    dropped:  '--uv',
    where: { x: '@4 matched = a q', u: 'tooFarAhead { right: p }', v: 'tooFarAhead { left: b }' },
    pipe: within5({ watermark: boundedOutOfOrderness(2, { idleAfter: 4, maxAhead: 10 }) }),
  }));
});

// prettier-ignore
describe('joinAsOf', () => {
  const hourly = { watermark: boundedOutOfOrderness('1m', { idleAfter: '10m' }), maxGap: '2h' };

  it('is not moved by a rate that is published early', () => expectPanes({
    input:    '-a---b-c',
    right:    'p--q',      rightTimes: '0 1h',
    expected: '--x---y-z',
    frame: '10m',
    where: { x: '@10m = a p', y: '@50m = b p', z: '@70m = c q' },
    pipe: asOf(hourly),
  }));

  it('reports a rate that is published late, and still puts it in force', () => expectPanes({
    input:    '-a-----b---c',
    right:    'p--------qr',  rightTimes: '0 1h 30m',
    expected: '--x-----y---z',
    dropped:  '---------lm',
    frame: '10m',
    where: { x: '@10m = a p', y: '@70m = b p', z: '@110m = c q', l: 'late { right: q }', m: 'late { right: r }' },
    pipe: asOf(hourly),
  }));

  it('waits for a slow right side, which goes first on a tie', () => expectPanes({
    input:    '-a-b',      times:      '5 20',
    right:    '-----p-q',  rightTimes: '5 8',
    expected: '-------x',
    where: { x: '@5 = a p' },
    pipe: asOf(replay),
  }));

  it('is not moved past a slow left side by a busy right one', () => expectPanes({
    input:    '-a-------b',   times:      '1 9',
    right:    'p-q-r-s-s-s',  rightTimes: '0 9 30 40 50 60',
    expected: '-----x-------y',
    where: { x: '@1 = a p', y: '@9 = b q' },
    pipe: asOf(),
  }));

  it('gives no right element if that side never speaks', () => expectPanes({
    input:    '-a',
    right:    '',
    expected: '-----x',
    where: { x: { time: 1, right: undefined } },
    pipe: asOf(),
  }));

  it('keeps the last element of a right side that has completed, for maxGap', () => expectPanes({
    input:    '--a-b-|',  times: '50 51',
    right:    'p|',
    expected: '------(xy|)',
    where: { x: '@50 = a p', y: '@51 = b' },
    pipe: asOf(),
  }));

  it('finishes a left side that has completed once the right has passed it', () => expectPanes({
    input:    '-a|',
    right:    '---p-q-|',  rightTimes: '1 4',
    expected: '-----x-|',
    where: { x: '@1 = a p' },
    pipe: asOf(replay),
  }));

  it('fails with the right side, and reports what waited', () => expectPanes({
    input:    '-a',
    right:    '--#',
    expected: '--#',
    dropped:  '--u',
    where: { u: '[1, 2) unfired = 1' },
    pipe: asOf(),
  }));

  it('waits out an outage of the right side under holdWhile', () => expectPanes({
    input:    '----a----b',
    right:    'p-------------q', rightTimes: '0 3',
    expected: '-------------------(xy)',
    where: { x: '@4 = a q', y: '@9 = b q' },
    pipe: asOf({ outage: '--d------------u' }),
  }));
});

it.each([
  ['joinByEventTime', joinByEventTime, { after: 5 }],
  ['joinAsOf', joinAsOf, { maxGap: 5 }],
])('%s leaves both inputs at an unsubscribe, and the other at an error', (_name, operator, own) => {
  const side = { timestamp: () => 0 };
  const options = { ...own, ...replay, left: side, right: side, onDropped: () => undefined };
  new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run((helpers) => {
    const [left, right, other, failing] = ['-a', '', '', '--#'].map((diagram) => helpers.cold(diagram));
    helpers.expectObservable(left.pipe(operator(right, options)), '---!').toBe('');
    helpers.expectObservable(other.pipe(operator(failing, options))).toBe('--#');
    helpers.expectSubscriptions(left.subscriptions).toBe('^--!');
    helpers.expectSubscriptions(right.subscriptions).toBe('^--!');
    helpers.expectSubscriptions(other.subscriptions).toBe('^-!');
  });
});

it('the kit names the option whose times do not fit the right side', () => {
  const test = { input: '', expected: '', pipe: within5(), rightTimes: '1' };
  expect(() => expectPanes({ ...test, right: 'pq' })).toThrow(
    'rightTimes is "1"; give one time for each letter of right',
  );
  expect(() => expectPanes(test)).toThrow('right is undefined; pass a marble diagram');
});

import { afterEach, describe, expect, it, vi } from 'vitest';
import { piped } from '../testing/subscription.js';
import * as lib from './index.js';

afterEach(() => vi.restoreAllMocks());

function warningsOf(window, ...chain) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  const seen = piped(lib.windowByEventTime({ window, timestamp: Number }), ...chain);
  expect(seen.errors).toEqual([]);
  seen.subscription.unsubscribe();
  return warn.mock.calls.map(([message]) => message);
}

const minutes = lib.tumbling('1m');
const count = lib.countTrigger(2);

describe.each([
  ['session', ['20m']],
  ['globalWindow', []],
  ['tumbling', ['1m', {}]],
  ['sliding', ['2m', '1m', {}]],
  ['countTrigger', [5]],
  ['countOrTimeoutTrigger', [5, '1s']],
  ['deltaTrigger', [1, Math.max]],
  ['delayTrigger', ['1s', {}]],
  ['continuousEventTimeTrigger', ['1s']],
  ['continuousProcessingTimeTrigger', ['1s']],
  ['eventTimeTrigger', []],
  ['processingTimeTrigger', []],
  ['neverTrigger', []],
  ['elementTrigger', [Boolean]],
  ['closeOn', [Boolean]],
  ['purgingTrigger', [count]],
  ['earlyAndLate', [{}]],
  ['processingTimeoutTrigger', [count, '1s', {}]],
  ['countEvictor', [5, {}]],
  ['timeEvictor', ['1s', {}]],
  ['deltaEvictor', [1, Math.max, {}]],
])('%s', (name, args) => {
  const warningsFor = (part) =>
    part.assign
      ? warningsOf(part)
      : warningsOf(minutes, part.onElement ? lib.withTrigger(part) : lib.withEvictor(part));

  it('warns of an argument too many', () => {
    expect(warningsFor(lib[name](...args, { maxDuration: '1h' }))).toEqual([
      expect.stringMatching(`^${name}: argument ${args.length + 1} is .*; it does nothing, so `),
    ]);
  });

  it('is silent about an undefined one', () => {
    expect(warningsFor(lib[name](...args, undefined))).toEqual([]);
  });
});

it('passes on the warning of a child', () => {
  const trigger = lib.purgingTrigger(lib.anyOf(lib.countTrigger(5, '1s'), count));
  expect(warningsOf(minutes, lib.withTrigger(trigger))).toEqual([expect.stringContaining('use countOrTimeoutTrigger')]);
});

it('warns of the window of a series too', () => {
  expect(warningsOf(lib.tumbling('1m', {}, 5), lib.toSeries({ last: '1h' }))).toEqual([
    expect.stringContaining('tumbling'),
  ]);
});

it('is silent about the index and the list that map passes', () => {
  expect(warningsOf(['20m'].map(lib.session)[0])).toEqual([]);
});

it.each([
  ['30s', [expect.stringMatching(/^withEmptyWindows: for is "30s"; .* at least 60000 ms/)]],
  ['1m', []],
])('withEmptyWindows for %s on minutes warns only if it fills nothing', (span, warnings) => {
  expect(warningsOf(minutes, lib.withEmptyWindows({ for: span }))).toEqual(warnings);
});

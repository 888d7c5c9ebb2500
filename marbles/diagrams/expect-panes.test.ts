import { interval, map, mergeMap } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import {
  combine,
  countOf,
  eventTimeTrigger,
  folding,
  globalWindow,
  lastOf,
  tumbling,
  windowByEventTime,
  withAggregate,
  withTrigger,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';

const windowed =
  (options = {}, ...refinements) =>
  (source, probe) =>
    source.pipe(
      windowByEventTime({ ...probe, window: tumbling(10), timestamp: (e) => e.time, ...options }),
      ...refinements,
    );

const DIFFERENCE = /^expectPanes: the first difference/;

// prettier-ignore
const outOfOrder = {
  input:    '-a--b--c--d--|',
  times:    ' 7  2  12 3',
  expected: '-------x-----(y|)',
  dropped:  '----------l',
  where: { x: '[0, 10) = a b', y: '[10, 20) = c', l: 'late d' },
  pipe: windowed(),
};

const withX = (x) => () => expectPanes({ ...outOfOrder, where: { ...outOfOrder.where, x } });

describe('an expected pane', () => {
  it.each([
    '[0, 10) = a b',
    '  [0,10)=a   b ',
    '[0ms, 0.01s) = a b',
    '[0, 10) onTime = a b',
    '[0, 10) final onTime = a b',
    { count: 2, index: 0, replaces: [] },
    {
      value: [
        { letter: 'a', time: 7 },
        { time: 2, letter: 'b' },
      ],
    },
  ])('may be written %j', (x) => {
    expect(withX(x)).not.toThrow();
  });

  it.each([
    '[0, 10) = b a',
    '[0, 10) = a',
    '[0, 10) = a b c',
    '[1, 10) = a b',
    '[0, 11) = a b',
    'global = a b',
    'ann [0, 10) = a b',
    '[0, 10) early = a b',
    '[0, 10) late = a b',
    '[0, 10) purged = a b',
    { count: '2' },
    new Set(),
    { cuont: undefined },
    { window: { start: 0 } },
    { value: [{ letter: 'a', time: 7 }] },
  ])('does not pass as %j', (x) => {
    expect(withX(x)).toThrow(DIFFERENCE);
  });

  const single = (x, pipe) => () => expectPanes({ input: 'ab|', expected: '--(x|)', where: { x }, pipe });

  it('must name its key', () => {
    const keyed = windowed({ key: () => 'global user' });
    expect(single('global user [0, 10) = a b', keyed)).not.toThrow();
    expect(single('[0, 10) = a b', keyed)).toThrow(DIFFERENCE);
  });

  it('may be in the global window', () => {
    expect(single('global = a b', windowed({ window: globalWindow() }, withTrigger(eventTimeTrigger())))).not.toThrow();
  });

  it('shows elements by letter inside an aggregate', () => {
    const pipe = windowed({}, withAggregate(combine({ n: countOf(), last: lastOf((e) => e) })));
    expect(single('[0, 10) = { n: 2, last: b }', pipe)).not.toThrow();
    expect(single('[0, 10) = { n: 2, last: a }', pipe)).toThrow(DIFFERENCE);
  });

  it('compares a Set in any order, and a Date by its time', () => {
    const seen = windowed({}, withAggregate(folding(new Set(), (set, e) => set.add(new Date(e.time)))));
    expect(single({ value: new Set([new Date(1), new Date(0)]) }, seen)).not.toThrow();
    expect(single({ value: new Set([new Date(2), new Date(0)]) }, seen)).toThrow(DIFFERENCE);
    expect(single({ value: new Set([new Date(0)]) }, seen)).toThrow(DIFFERENCE);
  });

  it('compares a list whole', () => {
    const pipe = windowed(
      {},
      map(({ window, count }) => [window.end, count]),
    );
    expect(single([10, 2], pipe)).not.toThrow();
    expect(single([10], pipe)).toThrow(DIFFERENCE);
    expect(single('[0, 10) = a b', pipe)).toThrow(DIFFERENCE);
  });
});

describe('the diagrams', () => {
  // prettier-ignore
  it.each([
    ['a pane too soon',       { expected: '------x------(y|)' }],
    ['a pane too late',       { expected: '--------x----(y|)' }],
    ['a pane too few',        { expected: '-------x-----|' }],
    ['a pane too many',       { expected: '-------x-----(yy|)' }],
    ['no completion',         { expected: '-------x-----y' }],
    ['an error for the end',  { expected: '-------x-----(y#)' }],
    ['no drop',               { dropped: undefined }],
    ['a drop too soon',       { dropped:  '---------l' }],
    ['a drop too many',       { dropped:  '----------ll' }],
    ['another drop',          { where: { ...outOfOrder.where, l: 'late c' } }],
    ['another reason',        { where: { ...outOfOrder.where, l: 'invalid d' } }],
    ['other event times',     { times:    ' 7  12 2  3' }],
  ])('fail with %s', (_name, change) => {
    expect(() => expectPanes({ ...outOfOrder, ...change })).toThrow(DIFFERENCE);
  });

  it('give each use of a letter its own time, in groups too, and before 1970', () => {
    // prettier-ignore
    expectPanes({
      input:    '(aa)---a|',
      times:    ' -3 -4 1s',
      expected: '-------x(y|)',
      where: { x: '[-10, 0) = a a', y: '[1s, 1010) = a' },
      pipe: windowed(),
    });
  });

  it('mix long frames with time progression, and leave the frames of RxJS alone', () => {
    expectPanes({
      frame: '1h',
      input: '- 7ms a|',
      expected: '7200007ms (x|)',
      where: { x: { value: [{ letter: 'a', time: 3_600_007 }] } },
      pipe: windowed(),
    });
    expect(new TestScheduler(() => true).createTime('--|')).toBe(20);
  });

  it('expect an error, and what it leaves unfired', () => {
    const test = { input: 'a-#', expected: '--#', dropped: '--u', pipe: windowed() };
    const u = '[0, 10) unfired = 1';
    expectPanes({ ...test, where: { u } });
    expectPanes({ ...test, where: { u, '#': 'err' } });
    expect(() => expectPanes({ ...test, where: { u, '#': 'timeout' } })).toThrow(DIFFERENCE);
    expect(() => expectPanes({ ...test, where: { u: '[0, 10) unfired = 2' } })).toThrow(DIFFERENCE);
  });

  it('unsubscribe before an arrival in the same frame', () => {
    // prettier-ignore
    expectPanes({
      input:       'a-b-c-|',
      unsubscribe: '^---!',
      expected:    '-----',
      dropped:     '----u',
      where: { u: '[0, 10) unfired = 2' },
      pipe: windowed(),
    });
  });

  it('play further inputs from cold', () => {
    const flushes = '--f';
    // prettier-ignore
    expectPanes({
      input:        'a---b|',
      expected:     '--x--(y|)',
      frame: 2,
      where: { x: '[0, 10) early = a', y: '[0, 10) onTime = a b' },
      pipe: (source, probe, cold) => windowed({ flushOn: cold(flushes) })(source, probe),
    });
  });

  it('stop a pipe that would run for ever', () => {
    const pipe = (source) => source.pipe(mergeMap(() => interval(1).pipe(mergeMap(() => []))));
    expect(() => expectPanes({ input: 'a', expected: '-', pipe })).toThrow(
      /^expectPanes: the pipe is still running at \w+, after 100000 timers; end input with \|, or pass unsubscribe/,
    );
  });
});

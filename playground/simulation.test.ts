import { expect, test } from 'vitest';
import { choose } from './pipe/catalogs.js';
import { defaultPreset, presetNamed } from './presets/index.js';
import { fateOf, historyOf } from './simulation/history.js';
import { headline, logOf, narrate } from './simulation/narrate.js';
import { simulate } from './simulation/simulate.js';

const run = (changes) => simulate({ ...defaultPreset.setup, ...changes });

function fatesOf(id, stepsTaken) {
  const { setup } = presetNamed(id);
  const history = historyOf(simulate(setup).steps.slice(0, stepsTaken));
  return setup.events.map((event) => fateOf(history, event).kind);
}

test.each([
  ['out-of-order', undefined, 'taken taken taken taken taken late taken dropped taken'],
  ['out-of-order', 2, 'taken taken pending pending pending pending pending pending pending'],
  ['words-evicted', undefined, 'evicted evicted taken unfired unfired'],
  ['four-answers', undefined, 'taken taken purged taken taken taken'],
])('the events of %s after %s steps are: %s', (id, stepsTaken, fates) => {
  expect(fatesOf(id, stepsTaken).join(' ')).toBe(fates);
});

test('just the events that no pane covered are marked unfired', () => {
  expect(fatesOf('online')).toEqual([...Array(1000).fill('taken'), ...Array(200).fill('unfired')]);
});

test('a session that grows hands over to the larger one', () => {
  const { windows } = historyOf(simulate(presetNamed('logout').setup).steps);
  const minutes = ({ window, opened, gone, isMerged }) => [window.end / 6e4, opened / 6e4, gone / 6e4, !!isMerged];
  expect(windows.map(minutes)).toEqual([
    [30, 0, 5, true],
    [35, 5, 6, true],
    [36, 6, 6, false],
    [37, 7, 40, false],
  ]);
});

test('a timer due as an event arrives is a step of its own, and comes first', () => {
  const events = [1000, 10_000].map((time) => ({ key: 'a', value: time, at: time, arrives: time }));
  const { steps } = run({ domain: 'processing', events });
  expect(steps.map(({ cause, panes }) => `${cause.value ?? cause} ${panes.length}`)).toEqual([
    '1000 0',
    'timer 1',
    '10000 0',
    'timer 1',
    'end 0',
  ]);
});

test('a step is told in sentences, and by the library’s logger', () => {
  const step = run({}).steps[4];
  expect([headline(step), ...narrate(step, false)]).toEqual([
    'At 16s the value 5 arrives, stamped 14s.',
    'Window [10s, 20s) takes it.',
    'The watermark moves to 11.999s.',
    'Window [0, 10s) fires on time with 1, 2, 4.',
    'Now waiting for the watermark to reach 14.999s.',
  ]);
  expect(logOf(step)).toContain('watermark moved to 11999');
});

test('an eviction after the pane is told after it', () => {
  const step = simulate(presetNamed('evict-after').setup).steps.find(({ panes }) => panes.length);
  expect(narrate(step, false).join(' ')).toContain('with 1, 4, 6, 9. Window [0, 10s) has lost 1, 4 to the evictor.');
});

const storyOf = (setup) => simulate(setup).steps.map((step) => [headline(step), ...narrate(step, false)].join(' '));

test.each([
  ['quiet', 4, 'At 23s the stream is quiet, so idleAfter lets event time run on. The watermark moves to 19.999s.'],
  ['outage', 2, 'At 7s the outage begins, and holdWhile turns true. The watermark stands still'],
  ['outage', 6, 'Window [20s, 30s) takes it. The watermark stands still until the outage is over.'],
  ['outage', 7, 'At 28s the outage is over, and holdWhile turns false. The watermark moves to 20.999s.'],
  ['outage', 7, 'Now waiting for the watermark to reach 29.999s'],
  ['empty', 3, 'Window [5s, 10s) ends empty, and is filled with 0.'],
])('in %s, the step at index %d says: %s', (id, index, words) => {
  expect(storyOf(presetNamed(id).setup)[index]).toContain(words);
});

test('a hold covers the events at both of its edges', () => {
  const { steps } = run({ outage: choose('outage', 'held', '7s', '14s') });
  expect(steps.slice(0, 7).map(({ cause }) => cause.value ?? cause)).toEqual([1, 'hold', 2, 3, 4, 'release', 5]);
});

test('a timer during a hold is a step of its own', () => {
  const setup = { ...presetNamed('outage').setup, trigger: choose('trigger', 'delay', '5s') };
  expect(storyOf(setup)[3]).toContain('At 8s a timer runs. Window [0, 10s) fires early with 1, 2.');
});

test('in processing time each empty window is a step at its end', () => {
  const { steps } = simulate({ ...presetNamed('empty').setup, domain: 'processing' });
  const values = steps.flatMap(({ time, panes }) => panes.map(({ value }) => `${time / 1000}:${value}`));
  expect(values.join(' ')).toBe('5:2 10:0 15:1 20:0 25:0 30:0 40:1');
});

test.each([
  ['0', 12_000],
  ['3s', 13_000],
])('with a lateness of %s, an empty window is drawn from its pane until %d', (lateness, gone) => {
  const { setup } = presetNamed('empty');
  const events = [setup.events[0], { key: 'a', value: 2, at: 14_000, arrives: 13_000 }];
  const { windows } = historyOf(simulate({ ...setup, lateness, events }).steps);
  expect(windows.filter(({ window }) => window.start === 5000)).toMatchObject([{ opened: 12_000, gone }]);
});

test.each([
  [{ outage: choose('outage', 'held', 'soon') }, 'The outage starts at “soon”'],
  [{ outage: choose('outage', 'ignored', '7s', '') }, 'The outage ends at “”'],
  [{ outage: choose('outage', 'held', '7s', '7s') }, 'use a time after its start, 7s'],
  [{ empty: choose('empty', 'zero', 'long') }, 'withEmptyWindows: for is "long"'],
  [{ empty: choose('empty', 'zero'), window: choose('window', 'session') }, 'withEmptyWindows'],
  [{ empty: choose('empty', 'zero'), window: choose('window', 'tumbling', '1ms') }, 'too many to draw'],
  [{ window: choose('window', 'tumbling', 'soon') }, 'tumbling: size is "soon"'],
  [{ window: choose('window', 'tumbling', '') }, 'tumbling: size is ""'],
  [{ trigger: choose('trigger', 'count', '0') }, 'countTrigger: n is 0'],
  [{ lateness: '-1s' }, 'allowedLateness is "-1s"'],
  [{ window: choose('window', 'session'), trigger: choose('trigger', 'fourAnswers') }, 'onMerge'],
  [{ domain: 'processing', trigger: choose('trigger', 'fromFifthOn') }, 'event-time timer'],
  [{ until: '1e300' }, 'Input ends at “1e300”'],
  [{ window: choose('window', 'sliding', '1d', '1ms') }, 'windowsPerElement'],
  [{ window: choose('window', 'sliding', '99s', '1ms') }, 'too many to draw'],
  [{ trigger: choose('trigger', 'continuousProcessing', '1ms'), until: '365d' }, 'too many to draw'],
  [{ trigger: choose('trigger', 'continuousEvent', '1ms'), window: choose('window', 'tumbling', '99d') }, 'too many'],
])('%j is refused with: %s', (changes, message) => {
  expect(run(changes)).toEqual({ steps: [], problem: expect.stringContaining(message) });
});

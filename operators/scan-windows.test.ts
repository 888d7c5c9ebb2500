import { from, map } from 'rxjs';
import { expect, it } from 'vitest';
import { record } from '../testing/subscription.js';
import { globalWindow, scanWindows, tumbling, windowByEventTime, withTrigger } from './index.js';

const pane = (value, start, more) => ({
  value,
  key: 'k',
  window: { start, end: start + 10 },
  result: 'FIRE',
  isFinal: false,
  replaces: [],
  ...more,
});
const views = (panes, options) =>
  record(from(panes).pipe(scanWindows(options))).panes.map((view) => view.map((each) => each.value).join(''));

it('orders panes by window start, and leaves earlier views as they were', () => {
  expect(views([pane('b', 10), pane('a', 0), pane('c', 20)])).toEqual(['b', 'ab', 'abc']);
});

it("a pane takes the place of its own key's previous one, so that keys do not jump about", () => {
  expect(
    views([
      pane('a', 0, { key: NaN }),
      pane('b', 0, { key: 0 }),
      pane('A', 0, { key: NaN }),
      pane('B', 0, { key: -0 }),
    ]).at(-1),
  ).toBe('AB');
});

it('keeps a pane that purged or was final, and one with another end', () => {
  const panes = [
    pane('a', 0, { result: 'FIRE_AND_PURGE' }),
    pane('b', 0, { isFinal: true }),
    pane('c', 0, { window: { start: 0, end: 5 } }),
    pane('d', 0),
    pane('e', 0),
  ];
  expect(views(panes).at(-1)).toBe('abce');
});

it('drops those that a pane replaces', () => {
  const replaces = [pane('', 0).window, pane('', 20).window];
  expect(
    views([pane('a', 0), pane('b', 20), pane('x', 20, { key: 'other' }), pane('y', 2), pane('c', 5, { replaces })]).at(
      -1,
    ),
  ).toBe('ycx');
});

it('keeps windows that end within a duration of the newest', () => {
  expect(views([pane('a', 0), pane('b', 10), pane('c', 11), pane('d', 0)], { within: 10 })).toEqual([
    'a',
    'ab',
    'bc',
    'bc',
  ]);
});

it('keeps at most maxPanes, 1,000 by default, dropping the earliest windows', () => {
  const batches = Array.from({ length: 1002 }, () =>
    pane('x', 0, { isFinal: true, window: { start: -Infinity, end: Infinity } }),
  );
  expect([undefined, { maxPanes: Infinity }].map((options) => views(batches, options).at(-1).length)).toEqual([
    1000, 1002,
  ]);
  expect(views([pane('b', 10), pane('a', 0), pane('c', 20)], { maxPanes: 2 }).at(-1)).toBe('bc');
});

it('the default maxPanes does not cut what within asks for', () => {
  const panes = Array.from({ length: 40 * 50 }, (_, at) => pane('x', 10 * Math.floor(at / 50), { key: at % 50 }));
  expect(views(panes, { within: 290 }).at(-1)).toHaveLength(30 * 50);
  expect(views(panes, { within: 290, maxPanes: 70 }).at(-1)).toHaveLength(70);
});

it('the default maxPanes still bounds global windows, which within cannot', () => {
  const batch = pane('x', 0, { isFinal: true, window: { start: -Infinity, end: Infinity } });
  expect(views(Array(1002).fill(batch), { within: 10 }).at(-1)).toHaveLength(1000);
});

it.each([tumbling(10), globalWindow()])('keeps the pane of a window that closed without one: $name', (window) => {
  const trigger = {
    initial: null,
    onElement: (_state, letter) => (letter === '-' ? { result: 'PURGE', close: true } : 'FIRE'),
  };
  const shown = from('a-bc').pipe(
    windowByEventTime({ window, timestamp: () => 1 }),
    withTrigger(trigger),
    scanWindows(),
    map((view) => view.map(({ value }) => value.join(''))),
  );
  expect(record(shown).panes).toEqual([['a'], ['a', 'b'], ['a', 'bc']]);
});

it('each subscription has its own view, which a reader cannot disturb', () => {
  const shown = from([pane('a', 0), pane('b', 10), pane('A', 0)]).pipe(
    scanWindows(),
    map((view) => view.reverse().map(({ value }) => value)),
  );
  const expected = [['a'], ['b', 'a'], ['b', 'A']];
  expect([record(shown).panes, record(shown).panes]).toEqual([expected, expected]);
});

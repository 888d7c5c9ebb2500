import { from } from 'rxjs';
import { expect, it } from 'vitest';
import { record } from '../testing/subscription.js';
import { scanWindows } from './scan-windows.js';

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

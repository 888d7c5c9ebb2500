import { expect, test } from 'vitest';
import { changeEvent, snap } from './model/edits.js';
import { MAX_EVENTS, spanOf } from './model/setup.js';
import { defaultPreset } from './presets/index.js';
import { createStore } from './store.js';

const { setup } = defaultPreset;
const storeWith = (changes, step) => createStore({ preset: defaultPreset, setup: { ...setup, ...changes }, step });

test('times snap to the grid, and stay on the plane', () => {
  expect([-700, 1240, 1260, 99_000].map((time) => snap(setup, time))).toEqual([0, 1000, 1500, 32_000]);
});

test('the axes grow for an event, and stay when it comes back', () => {
  const grown = changeEvent(setup, 0, { arrives: 90_000 });
  expect(grown.until).toBe('1m 30s');
  expect(spanOf(changeEvent(grown, 0, { arrives: 0 }))).toBe(90_000);
});

test('a new event follows the latest, and is selected', () => {
  const store = storeWith({});
  store.add();
  const { selected, setup } = store.scene();
  expect(setup.events[selected]).toEqual({ key: 'a', value: 10, at: 28_500, arrives: 28_500 });
});

test('deleting the last event selects the one before', () => {
  const store = storeWith({});
  store.select(8);
  store.removeSelected();
  expect(store.scene().selected).toBe(7);
});

test('a full plane says so', () => {
  const store = storeWith({ events: Array.from({ length: MAX_EVENTS }, () => ({ ...setup.events[0] })) });
  store.add();
  expect(store.scene().notice).toContain('at most 2000 events');
  expect(store.scene().setup.events).toHaveLength(MAX_EVENTS);
});

test('a finished run stays finished through an edit, and a paused one stays where it is', () => {
  const [finished, paused] = [storeWith({}), storeWith({}, 3)];
  finished.goTo(10);
  finished.add();
  paused.add();
  expect([finished.scene().stepsTaken, paused.scene().stepsTaken]).toEqual([11, 3]);
});

test('an edit at the first step brings the whole run into view', () => {
  const store = storeWith({}, 1);
  store.select(2);
  expect(store.scene().stepsTaken).toBe(1);
  store.edit({ lateness: '0' });
  expect(store.scene().stepsTaken).toBe(10);
});

import { expect, test } from 'vitest';
import { changedFields } from './link/encode.js';
import { formatTime, formatWindow } from './model/time.js';
import { presetNamed, presets } from './presets/index.js';
import { formatValue } from './simulation/narrate.js';
import { simulate } from './simulation/simulate.js';

const outputOf = (id) =>
  simulate(presetNamed(id).setup).steps.flatMap(({ time, panes, dropped }) => [
    ...panes.map((p) => `${formatTime(time)} ${p.key} ${formatWindow(p.window)} ${p.timing}: ${formatValue(p.value)}`),
    ...dropped.map((drop) => (drop.element ? `${drop.reason} ${drop.element.value}` : `${drop.count} unfired`)),
  ]);

const inBatches = ['20s site [0, 1m) early: 500', '40s site [0, 1m) early: 500', '1m 5s site [0, 1m) onTime: 200'];

const expected = {
  'out-of-order': [
    '16s a [0, 10s) onTime: 1, 2, 4',
    '19s a [0, 10s) late: 1, 2, 4, 6',
    'late 8',
    '27s a [10s, 20s) onTime: 3, 5, 7',
    '32s a [20s, 30s) onTime: 9',
  ],
  quiet: ['15s a [0, 10s) onTime: 1, 2', '23s a [10s, 20s) onTime: 3, 4', '40s a [30s, 40s) onTime: 5'],
  'quiet-stuck': ['15s a [0, 10s) onTime: 1, 2', '35s a [10s, 20s) onTime: 3, 4', '40s a [30s, 40s) onTime: 5'],
  outage: [
    '28s a [0, 10s) onTime: 1, 2, 3',
    '28s a [10s, 20s) onTime: 4, 5',
    '34s a [20s, 30s) onTime: 6, 7',
    '36s a [30s, 40s) onTime: 8',
  ],
  'outage-dropped': [
    '13s a [0, 10s) onTime: 1, 2',
    'late 3',
    '26.5s a [10s, 20s) onTime: 4, 5',
    '34s a [20s, 30s) onTime: 6, 7',
    '36s a [30s, 40s) onTime: 8',
  ],
  empty: [
    '7s a [0, 5s) onTime: 2',
    '12s a [5s, 10s) onTime: 0',
    '17s a [10s, 15s) onTime: 1',
    '22s a [15s, 20s) onTime: 0',
    '27s a [20s, 25s) onTime: 0',
    '32s a [25s, 30s) onTime: 0',
    '40s a [35s, 40s) onTime: 1',
  ],
  'empty-skipped': ['7s a [0, 5s) onTime: 2', '17s a [10s, 15s) onTime: 1', '40s a [35s, 40s) onTime: 1'],
  order: ['16s a [2s, 18s) early: 1, 2, 3', '29s a [13s, 23s) onTime: 4'],
  'order-of-arrival': ['9s a [2s, 18s) early: 1, 3', '29s a [6s, 23s) onTime: 2, 4'],
  'busy-user': ['20m ada [0, 1h) early: 5', '40m ada [0, 1h) early: 10', '1h 5m ada [0, 1h) onTime: 12'],
  'busy-user-custom': [
    '35m ada [0, 1h) early: 5',
    '42m ada [0, 1h) early: 6',
    '49m ada [0, 1h) early: 7',
    '1h 5m ada [0, 1h) onTime: 7',
  ],
  logout: ['6m ada [0, 36m) early: 3', '40m ada [7m, 37m) onTime: 1'],
  'logout-custom': ['6m ada [0, 36m) early: 3', '40m ada [0, 37m) onTime: 1'],
  online: ['20s site [0, 1m) early: 500', '40s site [0, 1m) early: 1000', '200 unfired'],
  'online-custom': inBatches,
  'online-batches': inBatches,
  'online-global': ['1200 unfired'],
  words: ['12s word [0, 15s) early: 5', '2 unfired'],
  'words-overlap': ['14s word [0, 15s) early: 5', '14s word [10s, 25s) early: 5'],
  'words-ten': ['9s word [0, 15s) early: 5', '14s word [0, 15s) early: 10', '14s word [10s, 25s) early: 5'],
  'words-evicted': ['12s word [0, 15s) early: 3', '2 unfired'],
  'evict-count': ['11s a [0, 10s) onTime: 6, 9'],
  'evict-delta': ['11s a [0, 10s) onTime: 6, 9'],
  'evict-time': ['11s a [0, 10s) onTime: 4, 6, 9'],
  'evict-after': ['13s a [0, 10s) onTime: 1, 4, 6, 9', '16s a [0, 10s) late: 6, 9, 2'],
  'running-sum': ['1s a [0, 5s) early: 1', '2s b [0, 5s) early: 5', '3s a [0, 5s) early: 3', '6s a [5s, 10s) early: 4'],
  'four-answers': [
    '3s a [0, 10s) early: 1, 2',
    '6s a [0, 10s) early: 4',
    '7.5s a [0, 10s) early: 4, 5',
    '9s a [0, 10s) early: 6',
  ],
};

test.each(presets.map(({ id }) => id))('%s gives its scenario’s result', (id) => {
  expect(outputOf(id)).toEqual(expected[id]);
});

test('the seven scenarios follow the introduction and the live streams', () => {
  const groups = [...new Set(presets.map(({ group }) => group))];
  expect(groups.map((group) => group[0]).join('')).toBe('SL1234567');
});

test.each(presets.filter(({ contrast }) => contrast))('$id differs from its contrast in one option', (preset) => {
  const other = presetNamed(preset.contrast.id);
  expect(other.contrast.id).toBe(preset.id);
  expect(changedFields({ preset, setup: other.setup })).toHaveLength(1);
});

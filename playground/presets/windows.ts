import type { Sample } from '../model/setup.js';
import { choose } from '../pipe/catalogs.js';
import { punctual, scenario, SECOND } from './preset.js';

const wordAt = (...seconds: number[]): Sample[] => seconds.map((second) => punctual('word', 1, second * SECOND));

export const wordCount = scenario(
  '4. Word count over overlapping windows',
  'windows.html',
  {
    domain: 'processing',
    window: choose('window', 'sliding', '15s', '10s'),
    trigger: choose('trigger', 'count', '5'),
    result: choose('result', 'sum'),
    until: '26s',
    events: wordAt(6, 7, 8, 11, 12),
  },
  {
    id: 'words',
    title: 'Word count: one window fires',
    lesson: 'Each window counts for itself. The first reaches five at 12s; the second has two, and never fires.',
  },
  {
    id: 'words-overlap',
    title: 'Word count: both windows fire',
    lesson: 'All five words fall where the windows overlap, so both fire at 14s.',
    events: wordAt(10, 11, 12, 13, 14),
  },
  {
    id: 'words-ten',
    title: 'Word count: one window fires twice',
    lesson: 'The first window fires with 5 at 9s and, as firing keeps its contents, with 10 at 14s. The second has 5.',
    events: wordAt(5, 6, 7, 8, 9, 10, 11, 12, 13, 14),
  },
  {
    id: 'words-evicted',
    title: 'Word count: with an evictor',
    lesson: 'The trigger still fires at the fifth word, but the evictor keeps the last three, so the sum is 3.',
    evictor: choose('evictor', 'count', '3'),
  },
);

const valuesAtTheirSecond = [1, 4, 6, 9].map((value) => punctual('a', value, value * SECOND));

export const evictors = scenario(
  '5. The three evictors',
  'evictors.html',
  { until: '11s', events: valuesAtTheirSecond },
  {
    id: 'evict-count',
    title: 'Evicting by count',
    lesson: 'As the window fires, the evictor keeps the last two to arrive: 6 and 9.',
    evictor: choose('evictor', 'count', '2'),
  },
  {
    id: 'evict-delta',
    title: 'Evicting by distance',
    lesson: 'Values 5 or more away from the last one go. The 4 is exactly 5 away from 9, and goes too.',
    evictor: choose('evictor', 'delta', '5'),
  },
  {
    id: 'evict-time',
    title: 'Evicting by time',
    lesson: 'Only what is more than 5s older than the newest event goes, so the event at 4s stays.',
    evictor: choose('evictor', 'time', '5s'),
  },
  {
    id: 'evict-after',
    title: 'Evicting after the pane',
    lesson: 'The first pane has all four values. Then two are evicted, so the late 2 fires with 6 and 9 alone.',
    evictor: choose('evictor', 'count', '2', 'after'),
    watermark: choose('watermark', 'bounded', '0', '4s'),
    lateness: '10s',
    until: '18s',
    events: [...valuesAtTheirSecond, { key: 'a', value: 2, at: 2 * SECOND, arrives: 16 * SECOND }],
  },
);

export const runningSum = scenario(
  '6. A running sum per key',
  'triggers.html',
  {
    domain: 'processing',
    window: choose('window', 'tumbling', '5s'),
    trigger: choose('trigger', 'everyEvent'),
    result: choose('result', 'map'),
    until: '11s',
    events: [punctual('a', 1, 1000), punctual('b', 5, 2000), punctual('a', 2, 3000), punctual('a', 4, 6000)],
  },
  {
    id: 'running-sum',
    title: 'A running sum per key',
    lesson: 'Every event fires its key’s window, which is then summed whole. The sum starts again in the next window.',
  },
);

import { choose } from '../pipe/catalogs.js';
import { liveStreams } from './live.js';
import { numbered, plainSetup, type Preset } from './preset.js';
import { fourAnswers, triggerScenarios } from './triggers.js';
import { evictors, runningSum, wordCount } from './windows.js';

export const defaultPreset: Preset = {
  id: 'out-of-order',
  group: 'Start here',
  title: 'Events out of order',
  lesson:
    'Press Play. Each window grows as a box, and fires when the watermark passes its top. ' +
    'Event 4 is out of order, but in time. Event 6 is late, so its window fires again. ' +
    'Event 8 finds that window closed, and is dropped.',
  page: 'event-time.html',
  setup: {
    ...plainSetup,
    watermark: choose('watermark', 'bounded', '2s'),
    lateness: '5s',
    until: '32s',
    events: numbered([2, 3], [6, 7], [11, 12], [8, 14], [14, 16], [4, 19], [18, 22], [7, 26], [24, 27]),
  },
};

export const presets: readonly Preset[] = [
  defaultPreset,
  ...liveStreams,
  ...triggerScenarios,
  ...wordCount,
  ...evictors,
  ...runningSum,
  ...fourAnswers,
];

export const presetNamed = (id: string): Preset | undefined => presets.find((preset) => preset.id === id);

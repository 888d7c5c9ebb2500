import { choose } from '../pipe/catalogs.js';
import { plainSetup, type Preset, SECOND } from './preset.js';
import { fourAnswers, triggerScenarios } from './triggers.js';
import { evictors, runningSum, wordCount } from './windows.js';

const happensAndArrives: readonly (readonly [number, number])[] = [
  [2, 3],
  [6, 7],
  [11, 12],
  [8, 14],
  [14, 16],
  [4, 19],
  [18, 22],
  [7, 26],
  [24, 27],
];

export const defaultPreset: Preset = {
  id: 'out-of-order',
  group: 'Start here',
  title: 'Events out of order',
  lesson:
    'Each box is a window, and fires when the watermark passes its top. Event 4 is out of order, but in time. ' +
    'Event 6 is late, so its window fires again. Event 8 finds that window closed, and is dropped.',
  setup: {
    ...plainSetup,
    watermark: choose('watermark', 'bounded', '2s'),
    lateness: '5s',
    until: '32s',
    events: happensAndArrives.map(([at, arrives], index) => ({
      key: 'a',
      value: index + 1,
      at: at * SECOND,
      arrives: arrives * SECOND,
    })),
  },
};

export const presets: readonly Preset[] = [
  defaultPreset,
  ...triggerScenarios,
  ...wordCount,
  ...evictors,
  ...runningSum,
  ...fourAnswers,
];

export const presetNamed = (id: string): Preset | undefined => presets.find((preset) => preset.id === id);

import type { Sample, Setup } from '../model/setup.js';
import { choose } from '../pipe/catalogs.js';

export interface Preset {
  /** Links name it, so it must not change. */
  readonly id: string;
  /** The scenario of which this is one variant. */
  readonly group: string;
  readonly title: string;
  readonly lesson: string;
  /** The page of the manual to read next, as it is built. */
  readonly page: string;
  /** A preset with the same events, and the text of the button that leads to it. */
  readonly contrast?: { readonly id: string; readonly label: string };
  readonly setup: Setup;
}

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;

export const plainSetup: Setup = {
  domain: 'event',
  window: choose('window', 'tumbling', '10s'),
  watermark: choose('watermark', 'bounded', '0'),
  lateness: '0',
  outage: choose('outage', 'none'),
  order: choose('order', 'arrival'),
  trigger: choose('trigger', 'default'),
  evictor: choose('evictor', 'none'),
  result: choose('result', 'events'),
  empty: choose('empty', 'none'),
  closing: choose('closing', 'drop'),
  until: '30s',
  events: [],
};

/** An event that arrives the moment it happens. */
export const punctual = (key: string, value: number, at: number): Sample => ({ key, value, at, arrives: at });

/** Events of one key with the values 1, 2 and so on, from their times in seconds. */
export const numbered = (...times: (readonly [at: number, arrives: number])[]): Sample[] =>
  times.map(([at, arrives], index) => ({ key: 'a', value: index + 1, at: at * SECOND, arrives: arrives * SECOND }));

type Variant = Pick<Preset, 'id' | 'title' | 'lesson' | 'contrast'> & Partial<Setup>;

/** Presets that share a setup, each with its own changes to it. */
export const scenario = (group: string, page: string, shared: Partial<Setup>, ...variants: Variant[]): Preset[] =>
  variants.map(({ id, title, lesson, contrast, ...changes }) => ({
    id,
    group,
    title,
    lesson,
    page,
    contrast,
    setup: { ...plainSetup, ...shared, ...changes },
  }));

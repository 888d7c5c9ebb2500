import type { Sample, Setup } from '../model/setup.js';
import { choose } from '../pipe/catalogs.js';

export interface Preset {
  /** Links name it, so it must not change. */
  readonly id: string;
  /** The scenario of which this is one variant. */
  readonly group: string;
  readonly title: string;
  readonly lesson: string;
  readonly setup: Setup;
}

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;

export const plainSetup: Setup = {
  domain: 'event',
  window: choose('window', 'tumbling', '10s'),
  watermark: choose('watermark', 'bounded', '0'),
  lateness: '0',
  trigger: choose('trigger', 'default'),
  evictor: choose('evictor', 'none'),
  result: choose('result', 'events'),
  closing: choose('closing', 'drop'),
  until: '30s',
  events: [],
};

/** An event that arrives the moment it happens. */
export const punctual = (key: string, value: number, at: number): Sample => ({ key, value, at, arrives: at });

type Variant = Pick<Preset, 'id' | 'title' | 'lesson'> & Partial<Setup>;

/** Presets that share a setup, each with its own changes to it. */
export const scenario = (group: string, shared: Partial<Setup>, ...variants: Variant[]): Preset[] =>
  variants.map(({ id, title, lesson, ...changes }) => ({
    id,
    group,
    title,
    lesson,
    setup: { ...plainSetup, ...shared, ...changes },
  }));

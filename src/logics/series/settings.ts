import { checkFlag, checkOptions, refuse } from '../../options/checks.js';
import { toMillis } from '../../options/duration.js';
import type { Grid } from '../../time/grid.js';
import type { CellRun } from '../cells/cell.js';
import type { WindowSettings } from '../windows/run.js';
import type { Series, SeriesOptions } from './series.js';

export const CALLER = 'toSeries';

const MAX_WINDOWS = 1e6;

export interface CheckedSeriesOptions {
  readonly last: number;
  readonly every: number;
  readonly fill: unknown;
  readonly keys: ReadonlySet<unknown>;
  readonly scroll: boolean;
  readonly clock: boolean | undefined;
}

/** The options, fitted to the windows. */
export interface SeriesSettings extends CheckedSeriesOptions {
  readonly grid: Grid;
  /** The host's clock as it stands. Processing time differs from it by never going back, and a restore has none yet. */
  readonly hostTime: () => number;
  /** The time between one window's end and the next one's start, if that is later. */
  readonly gap: number;
  /** For aggregates that reach across windows: completes what the cells gave, and says by which `now` that is stale. */
  readonly complete?: (
    run: CellRun,
    drawn: Series<unknown, unknown>,
  ) => { readonly series: Series<unknown, unknown>; readonly changesAt: number };
}

function checkKeys(keys: unknown): Set<unknown> {
  if (!Array.isArray(keys) || keys.some((key) => Object(key) === key)) {
    refuse(CALLER, 'keys', keys, 'pass an array of what the key option returns');
  }
  return new Set(keys);
}

export function checkSeriesOptions(options: SeriesOptions): CheckedSeriesOptions {
  checkOptions(CALLER, options, ['last', 'every', 'fill', 'keys', 'scroll', 'clock']);
  const { last = 1, every = 250, fill = null, keys = [], scroll = true, clock } = options;
  checkFlag(CALLER, 'scroll', scroll);
  checkFlag(CALLER, 'clock', clock);
  if (clock && !scroll) refuse(CALLER, 'scroll', scroll, 'remove it for a live feed, or remove clock for a replay');
  return {
    last: toMillis(CALLER, 'last', last),
    every: toMillis(CALLER, 'every', every),
    fill,
    keys: checkKeys(keys),
    scroll,
    clock,
  };
}

export function settingsOf(
  { window, windowTraits: { grid }, key }: WindowSettings,
  options: CheckedSeriesOptions,
  hostTime: () => number,
): SeriesSettings {
  const { last, keys } = options;
  if (!grid) {
    const cure = 'use tumbling, sliding or calendar windows, or show these with scanWindows';
    refuse(CALLER, 'the window', window.name ?? 'custom', cure);
  }
  if (!key && keys.size) refuse(CALLER, 'keys', [...keys], 'give the window operator a key option, or remove keys');
  const sample = grid.firstEndingAfter(0);
  const next = grid.next(sample);
  if (last / (next.end - sample.end) > MAX_WINDOWS) {
    refuse(CALLER, 'last', last, `that is over ${MAX_WINDOWS} windows, so shorten it or use longer windows`);
  }
  return {
    ...options,
    keys: key ? keys : new Set([undefined]),
    grid,
    hostTime,
    gap: Math.max(next.start - sample.end, 0),
  };
}

import type { Logic } from '../../kernel/logic.js';
import type { Part } from '../../kernel/part.js';
import type { Incoming, Run } from '../../kernel/run.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { CellRun } from '../cells/cell.js';
import { BLANK, checkSize, filled } from '../series/drawing.js';
import type { SeriesSettings } from '../series/settings.js';
import type { Series } from '../series/series.js';
import { MINUTE } from '../series/view-time.js';
import { viewOf } from '../series/view.js';
import { NOTHING, pointOf, type Readings } from './reading.js';
import { type BlockTotals, countBefore, firstNeededAt, forgetBefore, forgetBlocksFrom } from './track.js';
import { reachOf, type Track } from './track.js';

// Readings in a series. They come in any order, so each key keeps all its points in view, and the last one before.
// The series is drawn from cells as ever, but of accumulators, which are then completed from the tracks.

/** One key's readings. It goes once none of them reaches the view. */
interface Row {
  readonly tracks: readonly Track[];
  readonly blocks: readonly BlockTotals[];
  latest: number;
  /** The earliest timestamp that has come since the tracks were sorted, and since `values` were worked out. */
  unsortedFrom: number;
  changedFrom: number;
  /** For the windows of the last series. */
  values: unknown[];
}

/** Only a live machine has one, so it is changed in place. */
interface Tracks {
  /** In order of arrival. */
  readonly rows: Map<unknown, Row>;
  /** When this many more readings have come, it is time to forget. A replay may go a long way between two series. */
  untilTidying: number;
  shown: Pick<Series<unknown, unknown>, 'now' | 'windows'>;
}

/** Snapshots hold these fields. The points are in order, but for those from `unsortedFrom` on. */
type SavedRow = Pick<Row, 'tracks' | 'latest' | 'unsortedFrom'> & { readonly key: unknown };

const tracksOf = ({ state }: Run): Tracks => state.parts.tracks as Tracks;

const pointsIn = (tracks: readonly Track[]): number => tracks.reduce((sum, track) => sum + track.length, 0);

const rowOf = (tracks: readonly Track[], latest: number, unsortedFrom: number): Row => ({
  tracks,
  blocks: tracks.map(() => []),
  latest,
  unsortedFrom,
  changedFrom: -Infinity,
  values: [],
});

const tracksPart: Part<Tracks, readonly SavedRow[]> = {
  name: 'tracks',
  empty: () => ({ rows: new Map(), untilTidying: 0, shown: { now: -Infinity, windows: [] } }),
  copy: (tracks: Tracks) => tracks,
  save: (run) =>
    [...tracksOf(run).rows].map(([key, { tracks, latest, unsortedFrom }]) => ({ key, tracks, latest, unsortedFrom })),
  restore(run, saved = []) {
    // As with the view's cells, what a fast clock stamped would come into view later, as if it were new.
    const until = run.config.watermark ? Infinity : run.state.processing.time + MINUTE;
    for (const { key, tracks, latest, unsortedFrom } of saved) {
      const kept = tracks.map((track) => track.filter(({ time }) => time <= until));
      tracksOf(run).rows.set(key, rowOf(kept, Math.min(latest, until), unsortedFrom));
      run.state.buffered += pointsIn(kept);
    }
  },
};

/** Every point added since the last sort lies at or after `from`, so all before that are still in order. */
function sortFrom(track: Track, from: number): void {
  const unsorted = track.splice(countBefore(track, from));
  for (const point of unsorted.sort((a, b) => a.time - b.time)) track.push(point);
}

const furthestOf = ({ all }: Readings): number => Math.max(...all.map(({ measure }) => measure.maxGap));

/** Sorts the tracks, and drops what cannot reach the view. */
function tidy(run: Run, readings: Readings): void {
  const own = tracksOf(run);
  const { start } = viewOf(run).viewTime.kept.first;
  const oldest = start - furthestOf(readings);
  own.untilTidying = own.rows.size;
  for (const [key, row] of own.rows) {
    for (const [at, track] of row.tracks.entries()) {
      sortFrom(track, row.unsortedFrom);
      const forgotten = forgetBefore(track, start);
      run.state.buffered -= forgotten;
      forgetBlocksFrom(row.blocks[at] as BlockTotals, forgotten ? 0 : firstNeededAt(track, row.unsortedFrom));
    }
    row.unsortedFrom = Infinity;
    if (row.latest > oldest) own.untilTidying += pointsIn(row.tracks);
    else {
      own.rows.delete(key);
      run.state.buffered -= pointsIn(row.tracks);
    }
  }
}

function record(run: Run, readings: Readings, incoming: Incoming): void {
  const { key, timestamp } = incoming;
  const own = tracksOf(run);
  let row = own.rows.get(key);
  if (row === undefined) {
    const empty = readings.all.map(() => []);
    own.rows.set(key, (row = rowOf(empty, timestamp, timestamp)));
  }
  row.latest = Math.max(row.latest, timestamp);
  row.unsortedFrom = Math.min(row.unsortedFrom, timestamp);
  row.changedFrom = Math.min(row.changedFrom, timestamp);
  const { tracks } = row;
  readings.all.forEach((reading, at) => {
    const point = pointOf(reading, incoming);
    if (point === undefined) return;
    tracks[at]?.push(point);
    run.state.buffered++;
  });
  incoming.isUnaccounted = false;
  viewOf(run).hasChanged = true;
  if (own.untilTidying-- <= 0) tidy(run, readings);
}

/** Brings the row's values up to date. A new point changes the time since the point before it. */
function refresh(
  readings: Readings,
  row: Row,
  { now, windows }: Series<unknown, unknown>,
  cells: readonly unknown[] | undefined,
  since: number,
): void {
  const { tracks, blocks, values, changedFrom } = row;
  const before =
    changedFrom < Infinity ? tracks.map((track) => track[firstNeededAt(track, changedFrom)]?.time ?? Infinity) : [];
  const from = Math.min(since, changedFrom, ...before);
  row.changedFrom = Infinity;
  while (values.length && (windows[values.length - 1]?.end ?? Infinity) > from) values.pop();
  for (const window of windows.slice(values.length)) {
    const accumulator = cells ? cells[values.length] : BLANK;
    const cell = accumulator === BLANK ? undefined : { accumulator };
    const value = readings.valueIn(window, cell, tracks, now, blocks);
    values.push(value === NOTHING ? BLANK : value);
  }
}

function complete(
  run: CellRun,
  readings: Readings,
  { keys, fill }: SeriesSettings,
  drawn: Series<unknown, unknown>,
): Series<unknown, unknown> {
  const own = tracksOf(run);
  const { now, windows } = drawn;
  tidy(run, readings);
  checkSize(run, own.rows.size, windows.length);
  const cells = new Map(drawn.rows.map(({ key, values }) => [key, values]));
  const gone = own.shown.windows.findIndex(({ start }) => start === windows[0]?.start);
  const shownKeys = new Set(keys);
  for (const [key, row] of own.rows) {
    row.values.splice(0, gone < 0 ? Infinity : gone);
    refresh(readings, row, drawn, cells.get(key), Math.min(own.shown.now, now));
    if (row.values.some((value) => value !== BLANK)) shownKeys.add(key);
  }
  own.shown = { now, windows: windows.slice() };
  const fillAfter = typeof fill === 'function' ? (fill as (previous: unknown) => unknown) : () => fill;
  const rows = [...shownKeys].map((key) => ({
    key,
    values: filled(own.rows.get(key)?.values ?? windows.map(() => BLANK), fillAfter),
  }));
  return { ...drawn, rows };
}

/** While a value is in force the series grows, and while a row shows anything it scrolls. */
function changesAt(run: Run, { all }: Readings, { now, windows }: Series<unknown, unknown>): number {
  const rows = [...tracksOf(run).rows.values()];
  const isInForce = ({ tracks }: Row): boolean =>
    all.some(({ measure }, at) => {
      const track = tracks[at] as Track;
      return !measure.needsNext && now < reachOf(track[countBefore(track, Math.floor(now) + 1) - 1], measure);
    });
  if (rows.some(isInForce)) return now;
  return rows.some(({ values }) => values.some((value) => value !== BLANK))
    ? (windows.at(-1) as TimeWindow).end
    : Infinity;
}

/** The settings of the series of accumulators. */
export const layoutForReadings = (settings: SeriesSettings, readings: Readings): SeriesSettings => ({
  ...settings,
  fill: BLANK,
  complete(run, drawn) {
    const series = complete(run, readings, settings, drawn);
    return { series, changesAt: changesAt(run, readings, series) };
  },
});

/** Also gives the tracks each element that can reach the view, whether or not a window took it. */
export function withTracks(series: Logic, readings: Readings): Logic {
  const furthest = furthestOf(readings);
  return {
    ...series,
    parts: [...series.parts, tracksPart],
    place(run: CellRun, incoming) {
      if (run.config.distinct?.skips(run, incoming) === true) return undefined;
      const refusal = series.place(run, incoming);
      if (incoming.timestamp + furthest <= viewOf(run).viewTime.kept.first.start) return refusal;
      record(run, readings, incoming);
      return undefined;
    },
  };
}

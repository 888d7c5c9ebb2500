import { put, type Table } from '../../collections/collections.js';
import { insert, items, type Tree } from '../../collections/tree.js';
import type { Part } from '../../kernel/part.js';
import type { Run } from '../../kernel/run.js';
import { byWindow, type TimeWindow } from '../../time/time-window.js';
import type { WindowRun } from '../windows/run.js';
import type { WindowAlarm } from '../windows/state.js';
import type { Accumulated } from './reading.js';
import { copyTrack, type Track } from './track.js';

/** What the cell of a window held when that ended. It goes with the window's last pane. */
export interface EndedWindow extends Accumulated {
  readonly window: TimeWindow;
  readonly count: number;
  /** Elements that no pane has covered. */
  readonly unfired: number;
  /** Panes that a flush has emitted. */
  readonly panes: number;
}

/** One key's readings, and the panes that it still has to emit. It goes once no later window can have one. */
export interface Meter {
  readonly edition: number;
  readonly key: unknown;
  /** The number of its first reading, which orders keys. */
  readonly arrival: number;
  readonly tracks: readonly Track[];
  /** The timestamp of its last reading. */
  latest: number;
  /** The slice of time around `latest`. */
  slice: TimeWindow;
  /** The first window that may still get a pane. */
  next: TimeWindow;
  ended: Tree<EndedWindow>;
  /** For empty windows: the end of the last window with a reading, and the value of the last pane. */
  lastEnd: number;
  previous: unknown;
  /** For `next`. */
  alarm: WindowAlarm | undefined;
}

interface Meters {
  byKey: Table<Meter>;
  /** Where time stopped, once input has ended. */
  stopTime: number;
}

/** Snapshots hold these fields. */
interface SavedMeter extends Pick<Meter, 'key' | 'arrival' | 'tracks' | 'latest' | 'next' | 'lastEnd' | 'previous'> {
  readonly ended: readonly EndedWindow[];
}

export const metersOf = ({ state }: Run): Meters => state.parts.meters as Meters;

/** In order of arrival. They are not the run's own. */
export const allMeters = (run: Run): Meter[] =>
  run.config.collections.values(metersOf(run).byKey).sort((a, b) => a.arrival - b.arrival);

function setMeter(run: Run, key: unknown, meter: Meter | undefined): void {
  const meters = metersOf(run);
  meters.byKey = put(run.config.collections, meters.byKey, key, meter);
}

/** The key's meter, if it has one, as the run's own. */
export function findMeter(run: Run, key: unknown): Meter | undefined {
  const { edition } = run.state;
  const found = run.config.collections.get(metersOf(run).byKey, key);
  if (found === undefined || found.edition === edition) return found;
  const copy = { ...found, edition, tracks: found.tracks.map(copyTrack) };
  setMeter(run, key, copy);
  return copy;
}

export function addEnded({ state }: Run, meter: Meter, ended: EndedWindow): void {
  meter.ended = insert(meter.ended, ended, byWindow, state);
  state.open++;
}

export function openMeter(run: Run, from: SavedMeter, slice: TimeWindow): Meter {
  const { key, arrival, tracks, latest, next, lastEnd, previous } = from;
  const { edition } = run.state;
  const meter = {
    edition,
    key,
    arrival,
    tracks,
    latest,
    slice,
    next,
    ended: undefined,
    lastEnd,
    previous,
    alarm: undefined,
  };
  for (const ended of from.ended) addEnded(run, meter, ended);
  setMeter(run, key, meter);
  run.state.open++;
  return meter;
}

export function removeMeter(run: Run, { key }: Meter): void {
  setMeter(run, key, undefined);
  run.state.open--;
}

function saveMeter({ key, arrival, tracks, latest, next, ended, lastEnd, previous }: Meter): SavedMeter {
  return { key, arrival, tracks, latest, next, ended: items(ended), lastEnd, previous };
}

export const metersPart = (
  restoreMeter: (run: WindowRun, saved: SavedMeter) => void,
): Part<Meters, readonly SavedMeter[], WindowRun> => ({
  name: 'meters',
  empty: () => ({ byKey: undefined, stopTime: Infinity }),
  copy: ({ byKey, stopTime }) => ({ byKey, stopTime }),
  save: (run) => allMeters(run).map(saveMeter),
  restore(run, saved = []) {
    for (const each of saved) restoreMeter(run, each);
  },
});

import { items } from '../../collections/tree.js';
import { cancelAlarm } from '../../kernel/alarms.js';
import type { Writable } from '../../kernel/state.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import { restoreContents, type SavedContents } from '../cells/saved.js';
import type { WindowRun } from './run.js';
import type { WindowCell } from './state.js';

/** Bounds the spares by what is open, so that a burst of keys leaves nothing behind. */
const SPARES_PER_OPEN_WINDOW = 4;

export function openCell(
  { config, state, notes }: WindowRun,
  key: unknown,
  window: TimeWindow,
  arrival: number,
): WindowCell {
  state.open++;
  const cell: Writable<WindowCell> = notes.spares?.pop() ?? {
    edition: state.edition,
    key,
    window,
    arrival,
    contents: undefined,
    count: 0,
    unfired: 0,
    triggerState: undefined,
    timers: undefined,
    history: undefined,
    ids: undefined,
    alarmTime: 0,
  };
  cell.key = key;
  cell.window = window;
  cell.arrival = arrival;
  cell.triggerState = config.runner.initial;
  return cell;
}

/**
 * Keeps freed cells for `openCell` to use again. A cell lives long enough to reach the old heap, where a new one costs
 * fresh memory; with many keys that is more than all the rest of its work.
 */
export function keepAsSpares(run: WindowRun, cells: readonly WindowCell[]): void {
  const { edition, open } = run.state;
  const spares = (run.notes.spares ??= []);
  for (const cell of cells) {
    if (cell.edition !== edition) continue;
    cell.contents = cell.triggerState = cell.history = cell.ids = undefined;
    cell.count = cell.unfired = 0;
    spares.push(cell);
  }
  const most = SPARES_PER_OPEN_WINDOW * open;
  if (spares.length > most) spares.length = most;
}

/** A copy that this run may change. The caller puts it where the original was. */
export function copyCell({ config, state }: WindowRun, cell: WindowCell, window = cell.window): WindowCell {
  const { history } = cell;
  return {
    edition: state.edition,
    key: cell.key,
    window,
    arrival: cell.arrival,
    contents: cell.count ? config.contents.copy(cell.contents) : undefined,
    count: cell.count,
    unfired: cell.unfired,
    triggerState: cell.triggerState,
    timers: cell.timers,
    history: history && { ...history },
    ids: cell.ids,
    alarmTime: cell.alarmTime,
  };
}

export function emptyCell({ config, state }: WindowRun, cell: WindowCell): void {
  if (config.contents.keepsElements) state.buffered -= cell.count;
  cell.contents = undefined;
  cell.count = cell.unfired = 0;
}

export function restoreCell(run: WindowRun, saved: SavedContents): WindowCell {
  return restoreContents(run, openCell(run, saved.key, copyWindow(saved), saved.arrival), saved);
}

export function clearTimers(run: WindowRun, cell: WindowCell): void {
  if (!cell.timers) return;
  for (const alarm of items(cell.timers)) cancelAlarm(run, alarm);
  cell.timers = undefined;
}

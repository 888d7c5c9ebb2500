import type { Incoming } from '../../kernel/run.js';
import type { TimeWindow } from '../../time/time-window.js';
import { addElement, type CellRun } from '../cells/cell.js';
import type { ViewCell } from '../cells/reader.js';
import { tell } from '../windows/inspection.js';
import type { SeriesSettings } from './settings.js';
import { addCell, type Column, columnAt, columnOf, forgetBefore, type Row, sweep } from './rows.js';
import { comeBack, currentFrame, type Doubt, follow, weigh } from './view-time.js';
import { afterGoingBack, type View, viewOf } from './view.js';

/** Adds an element that is not too old, and says whether any window holds its timestamp. */
type Adder = (run: CellRun, view: View, incoming: Incoming) => boolean;

function noteForgotten(view: View, time: number): void {
  view.forgottenUpTo = Math.max(view.forgottenUpTo, time);
}

function addTo(run: CellRun, view: View, column: Column, incoming: Incoming): void {
  const { key } = incoming;
  const cell = column.cells.get(key) ?? addCell(run, view, column, key, run.state.arrivals);
  if (!cell.hasChanged) noteChange(view, cell);
  addElement(run, cell, incoming);
}

function noteChange(view: View, cell: ViewCell): void {
  const row = view.rows.get(cell.key) as Row;
  row.changedFrom = Math.min(row.changedFrom, cell.window.start);
  cell.hasChanged = true;
}

/** For cells that do not overlap. `spanAt` gives the one that holds a time, or else a later one. */
export const intoOneCell =
  (spanAt: (time: number) => TimeWindow): Adder =>
  (run, view, incoming) => {
    const { timestamp } = incoming;
    let column = columnAt(view, timestamp);
    if (column === undefined) {
      const span = spanAt(timestamp);
      if (span.start > timestamp) return false;
      column = columnOf(view, span);
    }
    addTo(run, view, column, incoming);
    return true;
  };

/** The element's windows, less those that are too old. */
function windowsOf({ grid }: SeriesSettings, { viewTime }: View, timestamp: number): TimeWindow[] {
  const windows = [];
  let window = grid.firstEndingAfter(Math.max(timestamp, viewTime.kept.first.end - 1));
  for (; window.start <= timestamp; window = grid.next(window)) windows.push(window);
  return windows;
}

/** For overlapping windows whose aggregate must see the elements in arrival order. */
export const intoEachWindow =
  (settings: SeriesSettings): Adder =>
  (run, view, incoming) => {
    const { timestamp } = incoming;
    const windows = windowsOf(settings, view, timestamp);
    // The last window outlives the others, so it alone need remember the element's id.
    const anonymous = { ...incoming, id: undefined };
    for (const window of windows)
      addTo(run, view, columnOf(view, window), window === windows.at(-1) ? incoming : anonymous);
    const { first } = view.viewTime.kept;
    if (timestamp < first.end) {
      const skipped = settings.grid.firstEndingAfter(timestamp).start < first.start;
      if (skipped) noteForgotten(view, first.start - 1);
    }
    return true;
  };

/** The element is the newest so far, so it may move the view. */
function placeNewest(run: CellRun, settings: SeriesSettings, view: View, add: Adder): boolean {
  const { viewTime } = view;
  const { incoming, state } = run;
  const { kept } = viewTime;
  follow(settings, viewTime, incoming.timestamp, state.processing.time);
  view.hasChanged = true;
  const isTaken = add(run, view, incoming);
  // Forgetting comes after adding, so that the element's row keeps its place.
  if (viewTime.kept !== kept) noteForgotten(view, forgetBefore(run, view, viewTime.kept.first.start));
  return isTaken;
}

function placeOlder(run: CellRun, settings: SeriesSettings, view: View, add: Adder): boolean {
  const { viewTime } = view;
  const { incoming, state } = run;
  const { timestamp } = incoming;
  if (timestamp < viewTime.kept.first.start - settings.gap) {
    noteForgotten(view, timestamp);
    return false;
  }
  if (!add(run, view, incoming)) return false;
  view.hasChanged ||= timestamp >= currentFrame(settings, viewTime, state.processing.time).first.start;
  return true;
}

function giveWay(run: CellRun, settings: SeriesSettings, view: View, doubt: Doubt): void {
  // The view may come back to times that it had forgotten, and take new elements there.
  sweep(view);
  comeBack(settings, view.viewTime, doubt, run.state.processing.time);
  afterGoingBack(run, settings, view);
}

function tellPlaced(run: CellRun, settings: SeriesSettings, view: View): void {
  const { element, key, timestamp } = run.incoming;
  for (const window of windowsOf(settings, view, timestamp)) {
    const endsAt = window.end - (run.config.watermark ? 1 : 0);
    tell(run, { key, window }, { type: 'assigned', element, timestamp, endsAt, closesAt: endsAt });
  }
}

/** Puts the run's incoming element into the view, and says whether any window took it. */
export function place(run: CellRun, settings: SeriesSettings, add: Adder): boolean {
  const view = viewOf(run);
  const { timestamp } = run.incoming;
  const doubt = weigh(settings, view.viewTime, timestamp, run.state.processing.time);
  if (doubt !== undefined) giveWay(run, settings, view, doubt);
  const isTaken =
    timestamp > view.viewTime.newest ? placeNewest(run, settings, view, add) : placeOlder(run, settings, view, add);
  if (run.config.inspect !== undefined && isTaken) tellPlaced(run, settings, view);
  return isTaken;
}

import { addElement, openCell } from '../../engine/cell.js';
import { tellAssigned } from '../../engine/inspection.js';
import type { Incoming, Run } from '../../engine/run.js';
import type { Cell } from '../../engine/state.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Layout } from './layout.js';
import { addCell, findAt, findStartingAt, forgetBefore, type Row, rowOf } from './rows.js';
import { currentFrame, follow } from './timeline.js';
import { type View, viewOf } from './view.js';

/** Adds an element that is not too old, and says whether any window holds its timestamp. */
type Adder = (run: Run, view: View, incoming: Incoming) => boolean;

const newCell = (run: Run, view: View, row: Row, window: TimeWindow): Cell =>
  addCell(view, row, openCell(run, row.key, window, run.state.arrivals));

function addTo(run: Run, row: Row, cell: Cell, incoming: Incoming): void {
  if (!cell.unfired) row.changedFrom = Math.min(row.changedFrom, cell.window.start);
  addElement(run, cell, incoming);
}

/** For cells that do not overlap. `spanAt` gives the one that holds a time, or else a later one. */
export const intoOneCell =
  (spanAt: (time: number) => TimeWindow): Adder =>
  (run, view, incoming) => {
    const { timestamp, key } = incoming;
    let row = view.rows.get(key);
    let cell = row && findAt(row.cells, timestamp);
    if (!row || !cell) {
      const span = findAt(view.columns, timestamp)?.window ?? spanAt(timestamp);
      if (span.start > timestamp) return false;
      row = rowOf(view, key);
      cell = newCell(run, view, row, span);
    }
    addTo(run, row, cell, incoming);
    return true;
  };

/** The element's windows, less those that are too old. */
function windowsOf({ grid }: Layout, { timeline }: View, timestamp: number): TimeWindow[] {
  const windows = [];
  let window = grid.firstEndingAfter(Math.max(timestamp, timeline.kept.first.end - 1));
  for (; window.start <= timestamp; window = grid.next(window)) windows.push(window);
  return windows;
}

/** For overlapping windows whose aggregate must see the elements in arrival order. */
export const intoEachWindow =
  (layout: Layout): Adder =>
  (run, view, incoming) => {
    const { timestamp } = incoming;
    const row = rowOf(view, incoming.key);
    for (const window of windowsOf(layout, view, timestamp)) {
      addTo(run, row, findStartingAt(row.cells, window.start) ?? newCell(run, view, row, window), incoming);
    }
    const { first } = view.timeline.kept;
    if (timestamp < first.end) {
      const skipped = layout.grid.firstEndingAfter(timestamp).start < first.start;
      if (skipped) view.forgottenUpTo = Math.max(view.forgottenUpTo, first.start - 1);
    }
    return true;
  };

export function place(run: Run, layout: Layout, add: Adder, incoming: Incoming): boolean {
  const view = viewOf(run);
  const { timeline } = view;
  const { timestamp, key } = incoming;
  const { time } = run.state.processing;
  const { kept, newest } = timeline;
  if (timestamp > newest) follow(layout, timeline, timestamp, time);
  const horizon = timeline.kept.first.start;
  const isTaken = timestamp >= horizon && add(run, view, incoming);
  if (timestamp < horizon - layout.gap) view.forgottenUpTo = Math.max(view.forgottenUpTo, timestamp);
  // Forgetting comes after adding, so that the element's row keeps its place.
  if (timeline.kept !== kept) view.forgottenUpTo = Math.max(view.forgottenUpTo, forgetBefore(run, view, horizon));
  view.hasChanged ||= timestamp > newest || (isTaken && timestamp >= currentFrame(layout, timeline, time).first.start);
  if (isTaken && run.config.inspect) {
    for (const window of windowsOf(layout, view, timestamp)) tellAssigned(run, { key, window }, incoming);
  }
  return isTaken;
}

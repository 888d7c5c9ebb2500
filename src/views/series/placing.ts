import { addElement, openCell } from '../../engine/cell.js';
import { tellAssigned } from '../../engine/inspection.js';
import type { Incoming, Run } from '../../engine/run.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Layout } from './layout.js';
import { addCell, type Column, columnAt, columnOf, forgetBefore, type Row } from './rows.js';
import { currentFrame, follow } from './timeline.js';
import { type View, viewOf } from './view.js';

/** Adds an element that is not too old, and says whether any window holds its timestamp. */
type Adder = (run: Run, view: View, incoming: Incoming) => boolean;

function addTo(run: Run, view: View, column: Column, incoming: Incoming): void {
  const { key } = incoming;
  const cell = column.cells.get(key) ?? addCell(view, column, openCell(run, key, column.window, run.state.arrivals));
  if (!cell.unfired) {
    const row = view.rows.get(key) as Row;
    row.changedFrom = Math.min(row.changedFrom, column.window.start);
  }
  addElement(run, cell, incoming);
}

/** For cells that do not overlap. `spanAt` gives the one that holds a time, or else a later one. */
export const intoOneCell =
  (spanAt: (time: number) => TimeWindow): Adder =>
  (run, view, incoming) => {
    const { timestamp } = incoming;
    let column = columnAt(view, timestamp);
    if (!column) {
      const span = spanAt(timestamp);
      if (span.start > timestamp) return false;
      column = columnOf(view, span);
    }
    addTo(run, view, column, incoming);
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
    const windows = windowsOf(layout, view, timestamp);
    // The last window outlives the others, so it alone need remember the element's id.
    const anonymous = { ...incoming, id: undefined };
    for (const window of windows)
      addTo(run, view, columnOf(view, window), window === windows.at(-1) ? incoming : anonymous);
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

import { mismatch, type Part } from '../../kernel/part.js';
import type { Run } from '../../kernel/run.js';
import type { Alarm } from '../../kernel/state.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import type { CellRun } from '../cells/cell.js';
import type { Reader } from '../cells/reader.js';
import { restoreContents, saveContents, type SavedContents } from '../cells/saved.js';
import type { SeriesSettings } from './settings.js';
import { addCell, type Cells, columnOf } from './rows.js';
import { startingTime, type Doubt, frameAt, MINUTE, nowOf, type ViewTime } from './view-time.js';

/** The state of a series. Only a live machine has one, so it is changed in place. */
export interface View extends Cells {
  readonly viewTime: ViewTime;
  /** A window that starts at or before this may lack elements that came. */
  forgottenUpTo: number;
  /** The windows of the last series, or of the one that is being read. */
  shown: readonly TimeWindow[];
  // In processing time: when that was emitted, when its windows go out of date, and when the next is due.
  shownAt: number;
  scrollsAt: number;
  dueAt: number;
  /** An element has changed what is in view since then. */
  hasChanged: boolean;
  /** The stream is ending, so a change may not wait. */
  isUrgent: boolean;
  alarm: Alarm | undefined;
  /** While a series takes several steps to read: how many values it has got through, and `state.arrivals` at the last step. */
  progress: { values: number; arrivals: number } | undefined;
  /** When to warn if the view is still behind the clock. It is Infinity once that is done. */
  warnsAt: number | undefined;
}

/** Snapshots hold this, so every later release must read it. */
export interface SavedView {
  readonly newest: number;
  readonly lead: number;
  readonly doubt?: Doubt | undefined;
  readonly forgottenUpTo: number;
  readonly isSliced: boolean;
  /** Row by row, which keeps the rows in order. */
  readonly cells: readonly SavedContents[];
}

export const viewOf = ({ state }: Run): View => state.parts.series as View;

/** The last time that is too old for the view. */
export const watermarkOf = ({ gap }: SeriesSettings, { viewTime }: View): number => viewTime.kept.first.start - gap - 1;

/** The view's time has been set back, or restored, and what went by it must follow. */
export function afterGoingBack(run: CellRun, settings: SeriesSettings, view: View): void {
  view.hasChanged = true;
  if (run.config.watermark) run.state.event.time = watermarkOf(settings, view);
  run.config.distinct?.goBack?.(run, view.viewTime.newest);
}

const holding = (isSliced: boolean): string => (isSliced ? 'one that merges in any order' : 'one that does not');

/** `fastBy` is how far the clock that saved it was ahead of this host's. */
function restoreView(run: CellRun, settings: SeriesSettings, saved: SavedView, time: number, fastBy: number): void {
  const view = viewOf(run);
  const { viewTime } = view;
  const isProcessingTime = !run.config.watermark;
  viewTime.newest = saved.newest;
  if (!settings.clock) viewTime.lead = isProcessingTime ? 0 : saved.lead + fastBy;
  if (!fastBy) viewTime.doubt = saved.doubt;
  // Showing such windows as empty would be a false zero.
  if (frameAt(settings, nowOf(settings, viewTime, time), viewTime.kept).first.start <= saved.forgottenUpTo) {
    mismatch('last', 'shorter', `${settings.last} ms, which shows what it forgot`);
  }
  if (isProcessingTime) viewTime.newest = Math.min(saved.newest, time);
  const { first } = (viewTime.kept = frameAt(settings, viewTime.newest, viewTime.kept));
  view.forgottenUpTo = saved.forgottenUpTo;
  for (const cell of saved.cells) {
    // Counts that a fast clock stamped would come into view later, as if they were new.
    if (isProcessingTime && cell.start > time + MINUTE) continue;
    if (cell.start < first.start) view.forgottenUpTo = Math.max(view.forgottenUpTo, cell.start);
    else restoreContents(run, addCell(run, view, columnOf(view, copyWindow(cell)), cell.key, cell.arrival), cell);
  }
  afterGoingBack(run, settings, view);
}

export const viewPart = (settings: SeriesSettings, { isSliced }: Reader): Part<View, SavedView, CellRun> => ({
  name: 'series',
  empty: () => ({
    rows: new Map(),
    columns: [],
    forgotten: 0,
    viewTime: startingTime(settings),
    forgottenUpTo: -Infinity,
    shown: [],
    shownAt: -Infinity,
    scrollsAt: Infinity,
    dueAt: Infinity,
    hasChanged: settings.clock === true,
    isUrgent: false,
    alarm: undefined,
    progress: undefined,
    warnsAt: undefined,
  }),
  copy: (view: View) => view,
  save(run) {
    const { viewTime, forgottenUpTo, rows } = viewOf(run);
    const { newest, lead, doubt } = viewTime;
    const { start } = viewTime.kept.first;
    const held = [...rows.values()].flatMap((row) => row.cells.filter((cell) => cell.window.start >= start));
    const cells = held.map((cell) => saveContents(run, cell));
    // A view that has come back holds times that it forgot, and must still open under the same options.
    return { newest, lead, doubt, forgottenUpTo: Math.min(forgottenUpTo, start - 1), isSliced, cells };
  },
  restore(run: CellRun, saved: SavedView | undefined) {
    const { processing } = run.state;
    const time = settings.hostTime();
    // Nothing in a view waits on the stored clock, which may have been wrong.
    const fastBy = Math.max(processing.time - time, 0);
    if (fastBy) processing.time = time;
    if (!saved || saved.newest === -Infinity) return;
    if (saved.isSliced !== isSliced) mismatch('aggregate', holding(saved.isSliced), holding(isSliced));
    restoreView(run, settings, saved, time, fastBy);
  },
});

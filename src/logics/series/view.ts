import { mismatch, type Part } from '../../kernel/part.js';
import type { Run } from '../../kernel/run.js';
import type { Alarm } from '../../kernel/state.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import type { CellRun } from '../cells/cell.js';
import type { Reader } from '../cells/reader.js';
import { restoreContents, saveContents, type SavedContents } from '../cells/saved.js';
import type { SeriesSettings } from './settings.js';
import { addCell, type Cells, columnOf } from './rows.js';
import { startingTime, frameAt, type ViewTime } from './view-time.js';

/** The state of a series. Only a live machine has one, so it is changed in place. */
export interface View extends Cells {
  readonly viewTime: ViewTime;
  /** A window that starts at or before this may lack elements that came. */
  forgottenUpTo: number;
  /** The windows of the last series. */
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
}

/** Snapshots hold this, so every later release must read it. */
export interface SavedView {
  readonly newest: number;
  readonly lead: number;
  readonly forgottenUpTo: number;
  readonly isSliced: boolean;
  /** Row by row, which keeps the rows in order. */
  readonly cells: readonly SavedContents[];
}

export const viewOf = ({ state }: Run): View => state.parts.series as View;

/** The last time that is too old for the view. */
export const watermarkOf = ({ gap }: SeriesSettings, { viewTime }: View): number => viewTime.kept.first.start - gap - 1;

const holding = (isSliced: boolean): string => (isSliced ? 'one that merges in any order' : 'one that does not');

export const viewPart = (settings: SeriesSettings, { isSliced }: Reader): Part<View, SavedView, CellRun> => ({
  name: 'series',
  empty: () => ({
    rows: new Map(),
    columns: [],
    viewTime: startingTime(),
    forgottenUpTo: -Infinity,
    shown: [],
    shownAt: -Infinity,
    scrollsAt: Infinity,
    dueAt: Infinity,
    hasChanged: false,
    isUrgent: false,
    alarm: undefined,
  }),
  copy: (view: View) => view,
  save(run) {
    const { viewTime, forgottenUpTo, rows } = viewOf(run);
    const cells = [...rows.values()].flatMap((row) => row.cells.map((cell) => saveContents(run, cell)));
    return { newest: viewTime.newest, lead: viewTime.lead, forgottenUpTo, isSliced, cells };
  },
  restore(run: CellRun, saved: SavedView | undefined) {
    if (!saved || saved.newest === -Infinity) return;
    const view = viewOf(run);
    const { newest, lead, forgottenUpTo } = saved;
    const kept = frameAt(settings, newest, view.viewTime.kept);
    if (saved.isSliced !== isSliced) mismatch('aggregate', holding(saved.isSliced), holding(isSliced));
    // Showing such windows as empty would be a false zero.
    if (kept.first.start <= forgottenUpTo)
      mismatch('last', 'shorter', `${settings.last} ms, which shows what it forgot`);
    Object.assign(view.viewTime, { newest, lead, kept });
    view.forgottenUpTo = forgottenUpTo;
    view.hasChanged = true;
    for (const cell of saved.cells) {
      if (cell.start < kept.first.start) view.forgottenUpTo = Math.max(view.forgottenUpTo, cell.start);
      else restoreContents(run, addCell(run, view, columnOf(view, copyWindow(cell)), cell.key, cell.arrival), cell);
    }
    if (run.config.watermark) run.state.event.time = watermarkOf(settings, view);
  },
});

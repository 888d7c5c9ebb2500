import { cancelAlarm, setAlarm } from '../../kernel/alarms.js';
import type { CellRun } from '../cells/cell.js';
import type { Reader } from '../cells/reader.js';
import { drawRow, keysInView, readStale, scrolled } from './drawing.js';
import { CALLER, type SeriesSettings } from './settings.js';
import type { Series } from './series.js';
import { currentFrame, nowOf } from './view-time.js';
import { type View, viewOf } from './view.js';

/** A change after a quiet spell waits this long for company, so that a page of history makes one series. */
const GATHERING = 50;

/** The reading that one step may do: some tens of milliseconds' worth at most. The rest waits for a timer. */
const WORK_PER_STEP = 100_000;

/** A view may be behind the clock for this long, as while history loads, before that is worth a warning. */
const PATIENCE = 10_000;

function show(run: CellRun, settings: SeriesSettings, reader: Reader, view: View, time: number): void {
  const { viewTime } = view;
  if (settings.clock) viewTime.lead = Math.min(settings.hostTime() - time, 0);
  const frame = currentFrame(settings, viewTime, time);
  const axis = scrolled(settings, view.shown, frame);
  const windows = (view.shown = axis.windows);
  const keys = keysInView(run, settings, reader, view.rows, axis);
  const rows = keys.map((key) => view.rows.get(key));
  const allowance = view.isUrgent ? Infinity : WORK_PER_STEP;
  const values = readStale(run, settings, reader, rows, windows, view.progress?.values ?? -1, allowance);
  view.progress = values === undefined ? undefined : { values, arrivals: run.state.arrivals };
  view.hasChanged = values !== undefined;
  if (view.progress) return;

  const drawn: Series<unknown, unknown> = {
    now: nowOf(settings, viewTime, time),
    newest: viewTime.newest > -Infinity ? viewTime.newest : undefined,
    windows: windows.slice(),
    rows: keys.map((key, index) => ({ key, values: drawRow(settings, rows[index], windows) })),
  };
  const isEmpty = (view.columns.at(-1)?.window.start ?? -Infinity) < frame.first.start;
  const { series = drawn, changesAt = isEmpty ? Infinity : frame.last.end } = settings.complete?.(run, drawn) ?? {};
  view.shownAt = time;
  // By the clock, even an empty view scrolls.
  const staleAt = settings.clock ? Math.min(changesAt, frame.last.end) : changesAt;
  view.scrollsAt = settings.scroll ? staleAt - viewTime.lead : Infinity;
  view.dueAt = Math.max(view.scrollsAt, time + settings.every);
  run.outlet.output({ value: series, key: undefined, window: frame.last, count: 0 });
}

/** Old data passes for the present if nothing newer comes, which is seldom what a live page wants. */
function warnIfBehind(run: CellRun, settings: SeriesSettings, view: View, time: number): void {
  if (settings.clock !== undefined || !settings.scroll || view.warnsAt === Infinity) return;
  const { first, last } = view.viewTime.kept;
  const behindBy = time - nowOf(settings, view.viewTime, time);
  view.warnsAt = behindBy > Math.max(last.end - first.start, PATIENCE) ? (view.warnsAt ?? time + PATIENCE) : undefined;
  if (time < (view.warnsAt ?? Infinity)) return;
  view.warnsAt = Infinity;
  const cure = 'Pass clock: true if the feed can be quiet, scroll: false for a replay, or clock: false to leave it so';
  run.outlet.warn(`${CALLER}: the view follows its data, which is ${Math.round(behindBy / 1000)} s old. ${cure}.`);
}

function wakeAt(run: CellRun, view: View, time: number): void {
  if (view.alarm) cancelAlarm(run, view.alarm);
  view.alarm = undefined;
  if (time === Infinity) return;
  view.alarm = { domain: 'processing', time };
  setAlarm(run, view.alarm);
}

function isDue(run: CellRun, view: View, time: number): boolean {
  const { progress } = view;
  if (view.isUrgent) return view.hasChanged || time >= view.scrollsAt;
  if (progress === undefined) return time >= view.dueAt;
  // Only a timer takes the reading further, since many elements may come in one task of the host.
  const { arrivals } = progress;
  return arrivals === (progress.arrivals = run.state.arrivals);
}

/**
 * Ends each step, and emits a series if one is due. An alarm only causes a step: were it to emit, an overdue one
 * would do so ahead of the element that woke it, and the series would lack an element that had come.
 */
export function showIfDue(run: CellRun, settings: SeriesSettings, reader: Reader): void {
  const view = viewOf(run);
  const { time } = run.state.processing;
  const { every } = settings;
  if (time >= Math.min(view.warnsAt ?? Infinity, view.dueAt) && !view.isUrgent) warnIfBehind(run, settings, view, time);
  if (isDue(run, view, time)) show(run, settings, reader, view, time);
  else if (view.hasChanged) {
    view.dueAt = Math.min(view.dueAt, Math.max(view.shownAt + every, time + Math.min(every, GATHERING)));
  }
  const next = view.dueAt === Infinity ? Infinity : Math.min(view.dueAt, view.warnsAt ?? Infinity);
  if (next !== (view.alarm?.time ?? Infinity)) wakeAt(run, view, next);
}

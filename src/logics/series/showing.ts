import { cancelAlarm, setAlarm } from '../../kernel/alarms.js';
import type { CellRun } from '../cells/cell.js';
import type { Reader } from '../cells/reader.js';
import { drawRows, scrolled } from './drawing.js';
import type { SeriesSettings } from './settings.js';
import type { Series } from './series.js';
import { currentFrame, nowOf } from './view-time.js';
import { type View, viewOf } from './view.js';

/** A change after a quiet spell waits this long for company, so that a page of history makes one series. */
const GATHERING = 50;

function show(run: CellRun, settings: SeriesSettings, reader: Reader, view: View, time: number): void {
  const { viewTime } = view;
  const frame = currentFrame(settings, viewTime, time);
  const axis = scrolled(settings, view.shown, frame);
  const isEmpty = (view.columns.at(-1)?.window.start ?? -Infinity) < frame.first.start;
  const drawn: Series<unknown, unknown> = {
    now: nowOf(settings, viewTime, time),
    windows: axis.windows.slice(),
    rows: drawRows(run, settings, reader, view.rows, axis),
  };
  const { series = drawn, changesAt = isEmpty ? Infinity : frame.last.end } = settings.complete?.(run, drawn) ?? {};
  view.shown = axis.windows;
  view.shownAt = time;
  view.hasChanged = false;
  view.scrollsAt = settings.scroll ? changesAt - viewTime.lead : Infinity;
  view.dueAt = Math.max(view.scrollsAt, time + settings.every);
  run.outlet.output({ value: series, key: undefined, window: frame.last, count: 0 });
}

function wakeWhenDue(run: CellRun, view: View): void {
  const { dueAt: time, alarm } = view;
  if (alarm) cancelAlarm(run, alarm);
  view.alarm = undefined;
  if (time === Infinity) return;
  view.alarm = { domain: 'processing', time };
  setAlarm(run, view.alarm);
}

/**
 * Ends each step, and emits a series if one is due. An alarm only causes a step: were it to emit, an overdue one
 * would do so ahead of the element that woke it, and the series would lack an element that had come.
 */
export function showIfDue(run: CellRun, settings: SeriesSettings, reader: Reader): void {
  const view = viewOf(run);
  const { time } = run.state.processing;
  const { every } = settings;
  if (view.isUrgent ? view.hasChanged || time >= view.scrollsAt : time >= view.dueAt)
    show(run, settings, reader, view, time);
  else if (view.hasChanged) {
    view.dueAt = Math.min(view.dueAt, Math.max(view.shownAt + every, time + Math.min(every, GATHERING)));
  }
  if (view.dueAt !== (view.alarm?.time ?? Infinity)) wakeWhenDue(run, view);
}

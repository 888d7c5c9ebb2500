import { first, remove } from '../../collections/tree.js';
import { cancelAlarm, setAlarm } from '../../kernel/alarms.js';
import { queueOf } from '../../kernel/queue.js';
import type { Grid } from '../../time/grid.js';
import { byWindow, copyWindow, type TimeWindow } from '../../time/time-window.js';
import { FIRE } from '../../triggers/actions.js';
import { NO_WINDOWS } from '../windows/lifecycle.js';
import { emit } from '../windows/output.js';
import type { WindowRun } from '../windows/run.js';
import { type EndedWindow, type Meter, metersOf, removeMeter } from './meters.js';
import { NOTHING, type Readings } from './reading.js';
import { countBefore, forgetBefore, reachOf } from './track.js';

// When each of a key's windows gets its last pane. A meter has one alarm, for its next window.

/** What never changes in a machine that emits the panes of readings. */
export interface Metering extends Readings {
  readonly grid: Grid;
  readonly emptyWindows: { readonly span: number; readonly fill: unknown } | undefined;
}

/** The watermark at which no counter can take another step into the next window. */
function knownAt({ all }: Metering, { tracks, next }: Meter): number {
  return all.reduce((time, { measure }, at) => {
    const last = tracks[at]?.at(-1);
    return measure.needsNext && last && last.time < next.end ? Math.max(time, last.time + measure.maxGap) : time;
  }, next.end - 1);
}

function isFilled(run: WindowRun, { emptyWindows }: Metering, { next, lastEnd }: Meter): boolean {
  const isPastInput = run.isEnding && next.start > queueOf(run).newest;
  return emptyWindows !== undefined && next.end <= lastEnd + emptyWindows.span && !isPastInput;
}

function mayGetPane(run: WindowRun, metering: Metering, meter: Meter): boolean {
  const { start } = meter.next;
  if (start <= meter.latest || isFilled(run, metering, meter)) return true;
  return (
    start < metersOf(run).stopTime &&
    metering.all.some(({ measure }, at) => start < reachOf(meter.tracks[at]?.at(-1), measure))
  );
}

/** Sets the meter's alarm, at `now` or later, or removes a meter that has no more to give. */
export function schedule(run: WindowRun, metering: Metering, meter: Meter, now: number): void {
  const { key, arrival, next: window, alarm } = meter;
  if (alarm) cancelAlarm(run, alarm);
  if (!mayGetPane(run, metering, meter)) {
    removeMeter(run, meter);
    return;
  }
  // Until the window ends, each reading would move `knownAt`, so that is worked out only then.
  const time = now < window.end - 1 ? window.end - 1 : Math.max(now, knownAt(metering, meter));
  meter.alarm = { domain: 'event', time, due: 'meter', key, window, arrival };
  setAlarm(run, meter.alarm);
}

export function emitPane(
  run: WindowRun,
  key: unknown,
  window: TimeWindow,
  value: unknown,
  ended: EndedWindow | undefined,
  isFinal: boolean,
): void {
  const { count = 0, unfired = 0, panes: index = 0 } = ended ?? {};
  const timing = isFinal ? 'onTime' : 'early';
  run.notes.actions |= FIRE;
  emit(
    run,
    { key, window: copyWindow(window), value, count, result: 'FIRE', timing, index, isFinal, replaces: NO_WINDOWS },
    unfired,
  );
}

/** Emits the pane of the next window, and says whether it has one. */
function closeNext(run: WindowRun, metering: Metering, meter: Meter): boolean {
  const { next: window } = meter;
  const oldest = first(meter.ended);
  const ended = oldest?.window.end === window.end ? oldest : undefined;
  const fill = metering.emptyWindows?.fill;
  let value = metering.valueIn(window, ended, meter.tracks, metersOf(run).stopTime);
  if (value === NOTHING) {
    if (!isFilled(run, metering, meter)) return false;
    value = typeof fill === 'function' ? (fill as (previous: unknown) => unknown)(meter.previous) : fill;
  }
  if (metering.emptyWindows) meter.previous = value;
  if (ended) {
    meter.lastEnd = window.end;
    meter.ended = remove(meter.ended, ended, byWindow, run.state);
    run.state.open--;
  }
  emitPane(run, meter.key, window, value, ended, true);
  return true;
}

/** After a window with no pane, none has one before the next reading. So a long gap is passed in one move. */
function nextOfInterest({ grid }: Metering, { tracks, next, ended }: Meter, now: number): TimeWindow {
  const points = tracks.map((track) => track[countBefore(track, next.end)]?.time ?? Infinity);
  const time = Math.min(now, (first(ended)?.window.end ?? Infinity) - 1, ...points);
  return grid.firstEndingAfter(Math.max(time, next.end));
}

export function onMeterAlarm(run: WindowRun, metering: Metering, meter: Meter, now: number): void {
  meter.alarm = undefined;
  if (knownAt(metering, meter) <= now) {
    meter.next = closeNext(run, metering, meter)
      ? metering.grid.next(meter.next)
      : nextOfInterest(metering, meter, now);
    for (const track of meter.tracks) forgetBefore(track, meter.next.start);
  }
  schedule(run, metering, meter, now);
}

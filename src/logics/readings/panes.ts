import { insert, items } from '../../collections/tree.js';
import type { Built } from '../../kernel/config.js';
import { stopTime } from '../../kernel/order.js';
import { unfiredReport } from '../../kernel/output.js';
import type { Incoming, Run } from '../../kernel/run.js';
import { byWindow, copyWindow, type TimeWindow } from '../../time/time-window.js';
import { hasEnded } from '../windows/deadlines.js';
import { windowLogic, type WindowParts } from '../windows/logic.js';
import type { WindowConfig, WindowRun } from '../windows/run.js';
import type { WindowCell } from '../windows/state.js';
import type { Store } from '../windows/store.js';
import { addEnded, allMeters, findMeter, type Meter, metersOf, metersPart, openMeter } from './meters.js';
import { type Accumulated, pointOf, type Reading } from './reading.js';
import { emitPane, type Metering, onMeterAlarm, schedule } from './schedule.js';
import { extend, type Track } from './track.js';

// The panes of readings. Elements come in order, and go into ordinary windows and into their key's meter. A window that
// ends hands its cell's contents to the meter, which emits the pane once it knows all that reaches into the window.

const meterOf = (run: Run, key: unknown): Meter => findMeter(run, key) as Meter;

function startMeter(run: WindowRun, { all, grid }: Metering, { key, timestamp: latest }: Incoming): Meter {
  const { arrivals: arrival } = run.state;
  const next = grid.firstEndingAfter(latest);
  const tracks = all.map(() => []);
  return openMeter(
    run,
    { key, arrival, tracks, latest, next, ended: [], lastEnd: -Infinity, previous: undefined },
    grid.sliceAt(latest),
  );
}

function record(run: WindowRun, metering: Metering, incoming: Incoming): void {
  const { timestamp } = incoming;
  const { all, grid } = metering;
  const meter = findMeter(run, incoming.key) ?? startMeter(run, metering, incoming);
  meter.latest = timestamp;
  if (timestamp >= meter.slice.end) meter.slice = grid.sliceAt(timestamp);
  for (let at = 0; at < all.length; at++) {
    const reading = all[at] as Reading;
    const point = pointOf(reading, incoming);
    if (point !== undefined) extend(meter.tracks[at] as Track, reading.measure, point, meter.slice.start);
  }
  // A reading past the next window may be the one that it waits for.
  if (meter.alarm === undefined || timestamp >= meter.next.end) schedule(run, metering, meter, timestamp);
}

const withMeters = (store: Store, metering: Metering): Store => ({
  ...store,
  parts: [
    ...store.parts,
    metersPart((run, saved) =>
      schedule(run, metering, openMeter(run, saved, metering.grid.sliceAt(saved.latest)), run.clock.time),
    ),
  ],
  place(run, incoming) {
    // A reading in a gap between sliding windows is in none, but reaches into the next.
    store.place(run, incoming);
    run.isConsistent = incoming.isUnaccounted = false;
    record(run, metering, incoming);
    return true;
  },
  onAlarm: (run, alarm) =>
    alarm.due === 'meter'
      ? onMeterAlarm(run, metering, meterOf(run, alarm.key), alarm.time)
      : store.onAlarm(run, alarm),
  *unfired(run) {
    yield* allMeters(run)
      .flatMap(({ key, ended }) => items(ended).map(({ window, unfired }) => unfiredReport({ key, window }, unfired)))
      .filter(({ count }) => count);
    yield* store.unfired(run);
  },
});

/** Runs in the place of an evictor, and leaves the cell of a window that has ended with nothing to fire. */
function handOver(run: WindowRun, cell: WindowCell): void {
  if (!hasEnded(run, cell.window)) return;
  const { key, contents: accumulator, count, unfired, history } = cell;
  const window = copyWindow(cell.window);
  addEnded(run, meterOf(run, key), { window, accumulator, count, unfired, panes: history?.panes ?? 0 });
  cell.count = 0;
}

/** For a flush: the value by what is known so far. */
const valueSoFar = (run: Run, metering: Metering, key: unknown, window: TimeWindow, cell: Accumulated): unknown =>
  metering.valueIn(window, cell, meterOf(run, key).tracks, Math.min(stopTime(run), run.clock.time + 1));

function flushEnded(run: WindowRun, metering: Metering): void {
  for (const { key } of allMeters(run)) {
    const meter = meterOf(run, key);
    for (const ended of items(meter.ended).filter(({ unfired }) => unfired)) {
      emitPane(run, key, ended.window, valueSoFar(run, metering, key, ended.window, ended), ended, false);
      meter.ended = insert(meter.ended, { ...ended, unfired: 0, panes: ended.panes + 1 }, byWindow, run.state);
    }
  }
}

/** Turns the parts of plain windows into a machine that emits the panes of readings. */
export function meteredWindows(plain: WindowParts, metering: Metering): Built<WindowConfig> {
  const parts: WindowParts = {
    ...plain,
    store: withMeters(plain.store, metering),
    eviction: { before: handOver, after: undefined },
    contents: {
      ...plain.contents,
      read: (run, { key, window, contents }) => valueSoFar(run, metering, key, window, { accumulator: contents }),
    },
  };
  const windows = windowLogic(parts);
  const logic: typeof windows = {
    ...windows,
    onFlush(run) {
      flushEnded(run, metering);
      windows.onFlush?.(run);
    },
    onEnd(run) {
      metersOf(run).stopTime = stopTime(run);
      windows.onEnd?.(run);
    },
  };
  return { logic, ...parts };
}

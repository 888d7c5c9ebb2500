import { first } from '../../../collections/tree.js';
import { cancelAlarm, setAlarm } from '../../../kernel/alarms.js';
import type { Part } from '../../../kernel/part.js';
import type { Incoming } from '../../../kernel/run.js';
import type { Grid } from '../../../time/grid.js';
import type { TimeWindow } from '../../../time/time-window.js';
import type { Contents } from '../../cells/contents.js';
import { closedUpTo, endsAt } from '../deadlines.js';
import type { WindowRun } from '../run.js';
import type { WindowAlarm } from '../state.js';
import type { Store } from '../store.js';
import { byWindowAndArrival } from '../unfired.js';
import { emitEmptyPane } from './empty-pane.js';
import {
  type Activities,
  activitiesOf,
  type Activity,
  activityOf,
  noteValue,
  reach,
  restoreActivity,
  saveActivity,
  type SavedActivity,
  setActivity,
  withStretch,
} from './by-key.js';

export interface SavedEmptyWindows {
  readonly newestTimestamp: number;
  readonly trails: readonly SavedActivity[];
  /** The first window that matters to any key. */
  readonly nextReview: TimeWindow | undefined;
}

/** Added to a key's arrival, so that its alarm comes after all else that is due at the window's end. */
const AFTER_CELLS = 2 ** 52;

export const notingValues = (contents: Contents): Contents => ({
  ...contents,
  read(run, cell) {
    const value = contents.read(run, cell);
    noteValue(run, cell.key, cell.window.end, value);
    return value;
  },
});

/** Keeps the activity, with an alarm at the end of `window` at the latest. */
function comeBackBy(run: WindowRun, activity: Activity, window: TimeWindow): void {
  const { key, arrival } = activity;
  let { alarm } = activity;
  const time = endsAt(run, window);
  if (!alarm || time < alarm.time) {
    if (alarm) cancelAlarm(run, alarm);
    alarm = { domain: run.config.timeDomain, time, due: 'emptyWindow', key, window, arrival: AFTER_CELLS + arrival };
    setAlarm(run, alarm);
  }
  setActivity(run, key, { ...activity, alarm });
}

/** Wraps a store so that, for `span` after a key's last window with an element, each empty one gives it a pane. */
export function fillingEmptyWindows(store: Store, grid: Grid, span: number, fill: unknown): Store {
  const valueAfter = typeof fill === 'function' ? (fill as (previous: unknown) => unknown) : () => fill;
  const firstOpenFrom = (run: WindowRun, time: number): TimeWindow =>
    grid.firstEndingAfter(Math.max(time, run.clock.time + run.config.endsEarlyBy));

  function note(run: WindowRun, { key, timestamp }: Incoming): void {
    const activities = activitiesOf(run);
    const noted = activityOf(run, key)?.noted;
    if (!noted || timestamp < noted.start || timestamp >= noted.end) {
      const last = grid.lastStartingBy(timestamp);
      if (timestamp < last.end && endsAt(run, last) > closedUpTo(run)) {
        const stretch = { from: grid.firstEndingAfter(timestamp).end, until: last.end };
        const activity = withStretch(run, key, run.state.arrivals, stretch, grid.sliceAt(timestamp));
        comeBackBy(run, activity, firstOpenFrom(run, timestamp));
      }
    }
    if (timestamp > activities.newestTimestamp) activities.newestTimestamp = timestamp;
  }

  function onWindowEnd(run: WindowRun, { key, window }: WindowAlarm): void {
    if (run.isEnding && window.start > activitiesOf(run).newestTimestamp) {
      setActivity(run, key, undefined);
      return;
    }
    const activity = reach(run, activityOf(run, key) as Activity, window.end);
    const { lastEnd } = activity;
    const previous = first(activity.shown);
    const next = grid.next(window);
    const resumesAt = first(activity.ahead)?.from;
    if (next.end <= lastEnd + span) comeBackBy(run, activity, next);
    else if (resumesAt !== undefined) comeBackBy(run, activity, grid.firstEndingAfter(resumesAt - 1));
    else setActivity(run, key, undefined);
    if (window.end <= lastEnd || window.end > lastEnd + span) return;
    const value = valueAfter(previous && previous.end < window.end ? previous.value : undefined);
    // Noted for the last window with an element, so that a late pane of that one takes its place.
    noteValue(run, key, lastEnd, value);
    emitEmptyPane(run, key, window, value);
  }

  /** For a snapshot that was saved with no record of them: the windows that it holds had elements. */
  function noteHeldWindows(run: WindowRun): void {
    const activities = activitiesOf(run);
    store.beforeFlush?.(run);
    for (const { key, window, arrival } of store.cells(run).sort(byWindowAndArrival)) {
      const activity = withStretch(run, key, arrival, { from: window.end, until: window.end });
      comeBackBy(run, activity, firstOpenFrom(run, window.end - 1));
      activities.newestTimestamp = Math.max(activities.newestTimestamp, window.start);
    }
  }

  const part: Part<Activities, SavedEmptyWindows, WindowRun> = {
    name: 'emptyWindows',
    empty: () => ({ byKey: undefined, newestTimestamp: -Infinity }),
    copy: ({ byKey, newestTimestamp }) => ({ byKey, newestTimestamp }),
    save(run) {
      const { byKey, newestTimestamp } = activitiesOf(run);
      const all = run.config.collections.values(byKey).sort((a, b) => a.arrival - b.arrival);
      let next: WindowAlarm | undefined;
      for (const { alarm } of all) if (alarm && alarm.time < (next?.time ?? Infinity)) next = alarm;
      const trails = all.map((activity) => saveActivity(activity, typeof fill === 'function'));
      return { newestTimestamp, trails, nextReview: next?.window };
    },
    restore(run, saved) {
      if (saved) activitiesOf(run).newestTimestamp = saved.newestTimestamp;
      else noteHeldWindows(run);
      // An alarm that is too early for a key only sets the right one.
      if (saved?.nextReview)
        for (const each of saved.trails) comeBackBy(run, restoreActivity(run, each), saved.nextReview);
    },
  };

  return {
    ...store,
    parts: [...store.parts, part],
    place(run, incoming) {
      note(run, incoming);
      return store.place(run, incoming);
    },
    onAlarm: (run, alarm) => (alarm.due === 'emptyWindow' ? onWindowEnd(run, alarm) : store.onAlarm(run, alarm)),
  };
}

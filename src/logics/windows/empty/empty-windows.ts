import { first } from '../../../collections/tree.js';
import { cancelAlarm, setAlarm } from '../../../kernel/alarms.js';
import type { Part } from '../../../kernel/part.js';
import type { Incoming } from '../../../kernel/run.js';
import type { Grid } from '../../../time/grid.js';
import type { TimeWindow } from '../../../time/time-window.js';
import type { Contents } from '../../cells/contents.js';
import { closedUpTo, endsAt } from '../deadlines.js';
import type { WindowRun } from '../run.js';
import type { Store } from '../store.js';
import { byWindowAndArrival } from '../unfired.js';
import { emitEmptyPane } from './empty-pane.js';
import {
  addStretch,
  allTrails,
  noteValue,
  reach,
  restoreTrail,
  type SavedTrail,
  saveTrail,
  setTrail,
  trailOf,
  type Trails,
  trailsOf,
} from './trails.js';

export interface SavedTrails {
  readonly newestTimestamp: number;
  readonly trails: readonly SavedTrail[];
  readonly nextReview: TimeWindow | undefined;
}

/** Puts a review after all else that is due at a window's end. */
const LAST = Number.MAX_SAFE_INTEGER;

/** Notes the value of every pane, for a `fill` that is a function. */
export const notingValues = (contents: Contents): Contents => ({
  ...contents,
  read(run, cell) {
    const value = contents.read(run, cell);
    noteValue(run, cell.key, cell.window.end, value);
    return value;
  },
});

/** Wraps a store so that, for `span` after a key's last window with an element, each empty one gives it a pane. */
export function fillingEmptyWindows(store: Store, grid: Grid, span: number, fill: unknown): Store {
  const firstOpenFrom = (run: WindowRun, time: number): TimeWindow =>
    grid.firstEndingAfter(Math.max(time, run.clock.time + run.config.endsEarlyBy));

  function reviewBy(run: WindowRun, window: TimeWindow): void {
    const trails = trailsOf(run);
    const time = endsAt(run, window);
    if (trails.review && trails.review.time <= time) return;
    if (trails.review) cancelAlarm(run, trails.review);
    trails.review = { domain: run.config.timeDomain, time, due: 'emptyWindow', key: undefined, window, arrival: LAST };
    setAlarm(run, trails.review);
  }

  function note(run: WindowRun, { key, timestamp }: Incoming): void {
    const trails = trailsOf(run);
    const noted = trailOf(run, key)?.noted;
    if (!noted || timestamp < noted.start || timestamp >= noted.end) {
      const last = grid.lastStartingBy(timestamp);
      if (timestamp < last.end && endsAt(run, last) > closedUpTo(run)) {
        const stretch = { from: grid.firstEndingAfter(timestamp).end, until: last.end };
        addStretch(run, key, run.state.arrivals, stretch, grid.sliceAt(timestamp));
        reviewBy(run, firstOpenFrom(run, timestamp));
      }
    }
    if (timestamp > trails.newestTimestamp) trails.newestTimestamp = timestamp;
  }

  function review(run: WindowRun, window: TimeWindow): void {
    const trails = trailsOf(run);
    const next = grid.next(window);
    let nextEnd = Infinity;
    trails.review = undefined;
    if (run.isEnding && window.start > trails.newestTimestamp) trails.byKey = undefined;
    for (const before of allTrails(run)) {
      const trail = reach(run, before, window.end);
      const { key, lastEnd, shown } = trail;
      const mattersAt = next.end <= lastEnd + span ? next.end : (first(trail.ahead)?.from ?? Infinity);
      nextEnd = Math.min(nextEnd, mattersAt);
      setTrail(run, key, mattersAt < Infinity ? trail : undefined);
      if (window.end <= lastEnd || window.end > lastEnd + span) continue;
      if (typeof fill === 'function') {
        const value = (fill as (previous: unknown) => unknown)(shown.find(({ end }) => end < window.end)?.value);
        // Noted for the last window with an element, so that a late pane of that one takes its place.
        noteValue(run, key, lastEnd, value);
        emitEmptyPane(run, key, window, value);
      } else emitEmptyPane(run, key, window, fill);
    }
    if (nextEnd < Infinity) reviewBy(run, grid.firstEndingAfter(nextEnd - 1));
  }

  /** For a snapshot that was saved with no record of them: the windows that it holds had elements. */
  function noteHeldWindows(run: WindowRun): void {
    const trails = trailsOf(run);
    store.beforeFlush?.(run);
    for (const { key, window, arrival } of store.cells(run).sort(byWindowAndArrival)) {
      addStretch(run, key, arrival, { from: window.end, until: window.end });
      trails.newestTimestamp = Math.max(trails.newestTimestamp, window.start);
      reviewBy(run, firstOpenFrom(run, window.end - 1));
    }
  }

  const part: Part<Trails, SavedTrails, WindowRun> = {
    name: 'emptyWindows',
    empty: () => ({ byKey: undefined, newestTimestamp: -Infinity, review: undefined }),
    copy: ({ byKey, newestTimestamp, review }) => ({ byKey, newestTimestamp, review }),
    save(run) {
      const { newestTimestamp, review } = trailsOf(run);
      return { newestTimestamp, trails: allTrails(run).map(saveTrail), nextReview: review?.window };
    },
    restore(run, saved) {
      if (saved) trailsOf(run).newestTimestamp = saved.newestTimestamp;
      else noteHeldWindows(run);
      for (const each of saved?.trails ?? []) restoreTrail(run, each);
      if (saved?.nextReview) reviewBy(run, saved.nextReview);
    },
  };

  return {
    ...store,
    parts: [...store.parts, part],
    place(run, incoming) {
      note(run, incoming);
      return store.place(run, incoming);
    },
    onAlarm: (run, alarm) => (alarm.due === 'emptyWindow' ? review(run, alarm.window) : store.onAlarm(run, alarm)),
  };
}

import { put, type Table } from '../../../collections/collections.js';
import { first, insert, items, remove, type Tree } from '../../../collections/tree.js';
import type { Run } from '../../../kernel/run.js';
import type { TimeWindow } from '../../../time/time-window.js';
import type { WindowAlarm } from '../state.js';

/** A row of windows that took an element: the ends of the first and the last. */
export interface Stretch {
  readonly from: number;
  readonly until: number;
}

/** The value of the latest pane of the window with this end. */
export interface Shown {
  readonly end: number;
  readonly value: unknown;
}

/** Which windows of a key have had elements. It goes once no empty pane can follow them. */
export interface Activity {
  readonly key: unknown;
  readonly arrival: number;
  /** The end of the last window with an element, of those stretches that time has reached. */
  readonly lastEnd: number;
  readonly ahead: Tree<Stretch>;
  /** From the previous window on. A constant `fill` needs none, but a restore may put a function in its place. */
  readonly shown: Tree<Shown>;
  /** Elements in this span change nothing: one was noted. */
  readonly noted: TimeWindow | undefined;
  /** At the end of the next window that matters to the key. */
  readonly alarm: WindowAlarm | undefined;
}

export interface Activities {
  byKey: Table<Activity>;
  newestTimestamp: number;
}

export const activitiesOf = ({ state }: Run): Activities => state.parts.emptyWindows as Activities;

export const activityOf = (run: Run, key: unknown): Activity | undefined =>
  run.config.collections.get(activitiesOf(run).byKey, key);

export function setActivity(run: Run, key: unknown, activity: Activity | undefined): void {
  activitiesOf(run).byKey = put(run.config.collections, activitiesOf(run).byKey, key, activity);
}

const byEnds = (a: Stretch, b: Stretch): number => a.from - b.from || a.until - b.until;
const byEnd = (a: Shown, b: Shown): number => a.end - b.end;

export function withStretch(run: Run, key: unknown, arrival: number, stretch: Stretch, noted?: TimeWindow): Activity {
  const before = activityOf(run, key);
  const { lastEnd = -Infinity, shown, alarm } = before ?? {};
  const ahead = insert(before?.ahead, stretch, byEnds, run.state);
  return { key, arrival: before?.arrival ?? arrival, lastEnd, ahead, shown, noted, alarm };
}

/** The activity as the window with this end finds it, whose alarm has come. Of the values up to it, the last stays. */
export function reach(run: Run, { key, arrival, lastEnd, ahead, shown, noted }: Activity, end: number): Activity {
  for (let stretch; (stretch = first(ahead)) && stretch.from <= end;) {
    lastEnd = Math.max(lastEnd, stretch.until);
    ahead = remove(ahead, stretch, byEnds, run.state);
  }
  let previous: Shown | undefined;
  for (let oldest; (oldest = first(shown)) && oldest.end <= end; previous = oldest) {
    shown = remove(shown, oldest, byEnd, run.state);
  }
  if (previous) shown = insert(shown, previous, byEnd, run.state);
  return { key, arrival, lastEnd, ahead, shown, noted, alarm: undefined };
}

/** A late pane of a window before the last with an element is not what the empty windows follow. */
export function noteValue(run: Run, key: unknown, end: number, value: unknown): void {
  const activity = activityOf(run, key);
  if (!activity || end < activity.lastEnd) return;
  setActivity(run, key, { ...activity, shown: insert(activity.shown, { end, value }, byEnd, run.state) });
}

export interface SavedActivity extends Pick<Activity, 'key' | 'arrival' | 'lastEnd'> {
  readonly ahead: readonly Stretch[];
  readonly shown: readonly Shown[];
  /** In place of `shown` under a constant `fill`. No save may fail for it, so it is left out if it cannot be stored. */
  readonly shownIfStorable?: readonly Shown[] | undefined;
}

export const saveActivity = (
  { key, arrival, lastEnd, ahead, shown }: Activity,
  needsValues: boolean,
): SavedActivity => ({
  key,
  arrival,
  lastEnd,
  ahead: items(ahead),
  shown: needsValues ? items(shown) : [],
  shownIfStorable: needsValues ? undefined : items(shown),
});

export function restoreActivity({ state }: Run, saved: SavedActivity): Activity {
  const { key, arrival, lastEnd } = saved;
  let ahead: Tree<Stretch>;
  let shown: Tree<Shown>;
  for (const stretch of saved.ahead) ahead = insert(ahead, stretch, byEnds, state);
  for (const each of saved.shownIfStorable ?? saved.shown) shown = insert(shown, each, byEnd, state);
  return { key, arrival, lastEnd, ahead, shown, noted: undefined, alarm: undefined };
}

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

/** Which windows of a key have had elements. It goes once no empty pane can follow them. */
export interface Trail {
  readonly key: unknown;
  readonly arrival: number;
  /** The end of the last window with an element, of those stretches that the reviews have reached. */
  readonly lastEnd: number;
  readonly ahead: Tree<Stretch>;
  /** Elements in this span change nothing: one was noted. */
  readonly noted?: TimeWindow;
  /** For a `fill` function: the latest value of each window from the previous one on, in order. */
  readonly shown: readonly { readonly end: number; readonly value: unknown }[];
}

export interface Trails {
  byKey: Table<Trail>;
  newestTimestamp: number;
  /** At the end of the next window that matters to any key. */
  review: WindowAlarm | undefined;
}

export type SavedTrail = Omit<Trail, 'ahead' | 'noted'> & { readonly ahead: readonly Stretch[] };

export const trailsOf = ({ state }: Run): Trails => state.parts.emptyWindows as Trails;

export const trailOf = (run: Run, key: unknown): Trail | undefined =>
  run.config.collections.get(trailsOf(run).byKey, key);

export function setTrail(run: Run, key: unknown, trail: Trail | undefined): void {
  trailsOf(run).byKey = put(run.config.collections, trailsOf(run).byKey, key, trail);
}

export const allTrails = (run: Run): Trail[] =>
  run.config.collections.values(trailsOf(run).byKey).sort((a, b) => a.arrival - b.arrival);

const byEnds = (a: Stretch, b: Stretch): number => a.from - b.from || a.until - b.until;

export function addStretch(run: Run, key: unknown, arrival: number, stretch: Stretch, noted?: TimeWindow): void {
  const trail = trailOf(run, key) ?? { key, arrival, lastEnd: -Infinity, ahead: undefined, shown: [] };
  setTrail(run, key, { ...trail, ahead: insert(trail.ahead, stretch, byEnds, run.state), noted });
}

/** The trail as the window with this end finds it. */
export function reach(run: Run, trail: Trail, end: number): Trail {
  let { ahead, lastEnd } = trail;
  for (let stretch; (stretch = first(ahead)) && stretch.from <= end;) {
    lastEnd = Math.max(lastEnd, stretch.until);
    ahead = remove(ahead, stretch, byEnds, run.state);
  }
  const passed = trail.shown.filter((each) => each.end <= end).length;
  return { ...trail, ahead, lastEnd, shown: passed > 1 ? trail.shown.slice(passed - 1) : trail.shown };
}

/** A late pane of a window before the last with an element is not what the empty windows follow. */
export function noteValue(run: Run, key: unknown, end: number, value: unknown): void {
  const trail = trailOf(run, key);
  if (!trail || end < trail.lastEnd) return;
  const shown = [...trail.shown.filter((each) => each.end !== end), { end, value }];
  setTrail(run, key, { ...trail, shown: shown.sort((a, b) => a.end - b.end) });
}

export const saveTrail = ({ key, arrival, lastEnd, ahead, shown }: Trail): SavedTrail => ({
  key,
  arrival,
  lastEnd,
  ahead: items(ahead),
  shown,
});

export function restoreTrail(run: Run, saved: SavedTrail): void {
  const ahead = saved.ahead.reduce<Tree<Stretch>>((tree, each) => insert(tree, each, byEnds, run.state), undefined);
  setTrail(run, saved.key, { ...saved, ahead });
}

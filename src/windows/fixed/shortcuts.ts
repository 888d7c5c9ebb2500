import type { Run } from '../../engine/run.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Group } from './groups.js';

// Nearly every element falls in one of the last few slices of time, so a run notes which groups each of those feeds.
// That saves the assigner's arithmetic, and a search for each window. Removing any group forgets them all.

interface Shortcut extends TimeWindow {
  readonly groups: readonly Group[];
}

const MAX_SHORTCUTS = 4;

export function groupsAt(run: Run, time: number): readonly Group[] | undefined {
  const shortcuts = run.shortcuts as Shortcut[] | undefined;
  if (shortcuts) for (const each of shortcuts) if (time >= each.start && time < each.end) return each.groups;
  return undefined;
}

export function noteGroups(run: Run, { start, end }: TimeWindow, groups: readonly Group[]): readonly Group[] {
  const others = (run.shortcuts as Shortcut[] | undefined)?.slice(0, MAX_SHORTCUTS - 1);
  run.shortcuts = others ? [{ start, end, groups }, ...others] : [{ start, end, groups }];
  return groups;
}

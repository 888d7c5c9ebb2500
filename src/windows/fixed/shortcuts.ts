import type { Incoming, Run } from '../../engine/run.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Group } from './groups.js';

// Nearly every element falls in one of the last few slices of time, so a run notes which groups each of those feeds.
// That saves the assigner's arithmetic, and a search for each window. Removing any group forgets them all.

interface Shortcut extends TimeWindow {
  readonly groups: readonly Group[];
  older: Shortcut | undefined;
}

export function groupsAt(run: Run, { timestamp }: Incoming): readonly Group[] | undefined {
  let shortcut = run.shortcuts as Shortcut | undefined;
  while (shortcut !== undefined && (timestamp < shortcut.start || timestamp >= shortcut.end)) shortcut = shortcut.older;
  return shortcut?.groups;
}

export function noteGroups(run: Run, { start, end }: TimeWindow, groups: readonly Group[]): readonly Group[] {
  const older = run.shortcuts as Shortcut | undefined;
  if (older?.older?.older) older.older.older.older = undefined;
  run.shortcuts = { start, end, groups, older };
  return groups;
}

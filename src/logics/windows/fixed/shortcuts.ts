import type { Incoming } from '../../../kernel/run.js';
import type { TimeWindow } from '../../../time/time-window.js';
import type { WindowRun } from '../run.js';
import type { Group } from './groups.js';

// Nearly every element falls in one of the last few slices of time, so a run notes which groups each of those feeds.
// That saves the assigner's arithmetic, and a search for each window. Removing any group forgets them all.

interface Shortcut extends TimeWindow {
  readonly groups: readonly Group[];
  older: Shortcut | undefined;
}

export function groupsAt(run: WindowRun, { timestamp }: Incoming): readonly Group[] | undefined {
  let shortcut = run.notes.shortcuts as Shortcut | undefined;
  while (shortcut !== undefined && (timestamp < shortcut.start || timestamp >= shortcut.end)) shortcut = shortcut.older;
  return shortcut?.groups;
}

export function noteGroups(run: WindowRun, { start, end }: TimeWindow, groups: readonly Group[]): readonly Group[] {
  const older = run.notes.shortcuts as Shortcut | undefined;
  if (older?.older?.older) older.older.older.older = undefined;
  run.notes.shortcuts = { start, end, groups, older };
  return groups;
}

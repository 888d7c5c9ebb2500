import { touching } from '../../../collections/spans.js';
import type { Incoming } from '../../../kernel/run.js';
import type { Grid } from '../../../time/grid.js';
import { windowsOf } from '../fixed/fixed-store.js';
import { findGroup } from '../fixed/groups.js';
import { tellAnswered, tellAssigned, tellOpened } from '../inspection.js';
import type { WindowRun } from '../run.js';
import type { WindowCell } from '../state.js';
import { slicesOf } from './assembly.js';

/** Tells an inspector what each window of the slice would have, had it taken the element by itself. */
export function tellSharingWindows(run: WindowRun, grid: Grid, slice: WindowCell, incoming: Incoming): void {
  const { collections, endsEarlyBy } = run.config;
  const { key, timestamp } = incoming;
  const first = grid.firstEndingAfter(Math.max(timestamp, run.clock.time + endsEarlyBy));
  const heldBefore = touching(slicesOf(run).groups, first.start, grid.lastStartingBy(timestamp).end)
    .filter(
      (group) => collections.get(group.cells, key) && (group.window.start !== slice.window.start || slice.count > 1),
    )
    .map((group) => group.window.start);
  const earlier = heldBefore.filter((start) => start <= timestamp).at(-1) ?? -Infinity;
  const later = heldBefore.find((start) => start > timestamp) ?? Infinity;
  for (let window = first; window.start <= timestamp; window = grid.next(window)) {
    const address = { key, window };
    const wasOpen = earlier >= window.start || later < window.end;
    if (!wasOpen && !collections.get(findGroup(windowsOf(run), window)?.cells, key)) tellOpened(run, address);
    tellAssigned(run, address, incoming);
    tellAnswered(run, address, 'element', 'CONTINUE');
  }
}

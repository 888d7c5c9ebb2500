import type { Run } from './run.js';
import type { Cell, Clock, State } from './state.js';

// What only the pure `step` needs. Fields are copied by name, since spreading makes the whole step four times slower.

const copyClock = ({ time, alarms, next }: Clock): Clock => ({ time, alarms, next });

/** A state that can be changed without any effect on the one it came from. */
export const nextEdition = (state: State): State => ({
  edition: state.edition + 1,
  seed: state.seed,
  event: copyClock(state.event),
  processing: copyClock(state.processing),
  arrivals: state.arrivals,
  panes: state.panes,
  openWindows: state.openWindows,
  buffered: state.buffered,
  origin: state.origin,
  windows: state.windows,
  latestSessions: state.latestSessions,
  earlierSessions: state.earlierSessions,
  checkups: state.checkups,
  slices: state.slices,
  changedSlices: state.changedSlices,
  lanes: state.lanes,
  lastActivity: state.lastActivity,
  partitions: state.partitions,
});

/** A copy that this run may change. The caller puts it where the original was. */
export function copyCell({ config, state }: Run, cell: Cell): Cell {
  const { history } = cell;
  return {
    edition: state.edition,
    key: cell.key,
    window: cell.window,
    arrival: cell.arrival,
    contents: cell.count ? config.contents.copy(cell.contents) : undefined,
    count: cell.count,
    unfired: cell.unfired,
    triggerState: cell.triggerState,
    timers: cell.timers,
    history: history && {
      panes: history.panes,
      lastPane: history.lastPane,
      pastEnd: history.pastEnd,
      shownAs: history.shownAs,
    },
    deadline: cell.deadline,
  };
}

import { items } from '../collections/tree.js';
import { entriesOf } from '../contents/entries.js';
import type { Run } from '../engine/run.js';
import type { Cell } from '../engine/state.js';
import { cellsOn } from '../windows/fixed/groups.js';
import { seal } from './envelope.js';
import type { SavedContents, SavedWindow } from './format.js';
import { identityOf } from './identity.js';

function savedContents(run: Run, cell: Cell): SavedContents {
  const { key, window, arrival, count } = cell;
  const saved = { key, start: window.start, end: window.end, arrival, count };
  if (!count) return saved;
  return run.config.contents.keepsElements
    ? { elements: entriesOf(run, cell), ...saved }
    : { accumulator: cell.contents, ...saved };
}

function savedWindow(run: Run, cell: Cell): SavedWindow {
  const { unfired, triggerState, history } = cell;
  return {
    unfired,
    triggerState,
    ...savedContents(run, cell),
    timers: items(cell.timers).map(({ domain, time }) => ({ domain, time })),
    ...(history && { emitted: { panes: history.panes, pastEnd: history.pastEnd, shownAs: history.shownAs } }),
  };
}

/** Changes nothing. */
export function save(run: Run): string {
  const { config, state } = run;
  return seal({
    ...identityOf(config),
    watermark: state.event.time,
    processingTime: state.processing.time,
    arrivals: state.arrivals,
    windows: config.store.cells(run).map((cell) => savedWindow(run, cell)),
    shared: cellsOn(run, 'slices').map((cell) => savedContents(run, cell)),
    lastActivity: state.lastActivity,
    partitions: items(state.partitions?.slowestFirst),
  });
}

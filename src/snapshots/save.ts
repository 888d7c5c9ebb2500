import { items } from '../collections/tree.js';
import type { Config } from '../engine/config.js';
import { closedUpTo } from '../engine/deadlines.js';
import { NO_OUTLET } from '../engine/output.js';
import { type Run, startRun } from '../engine/run.js';
import { saveContents } from '../engine/saved.js';
import type { Cell, State } from '../engine/state.js';
import { byWindowAndArrival } from '../engine/unfired.js';
import { seal } from './envelope.js';
import type { SavedWindow } from './format.js';
import { identityOf } from './identity.js';

function savedWindow(run: Run, cell: Cell): SavedWindow {
  const { unfired, triggerState, history } = cell;
  return Object.assign(saveContents(run, cell), {
    unfired,
    triggerState,
    timers: items(cell.timers),
    emitted: history && { panes: history.panes, pastEnd: history.pastEnd, shownAs: history.shownAs },
  });
}

/** Changes nothing. */
export function save(config: Config, state: State, host?: unknown): string {
  const run = startRun(config, state, NO_OUTLET);
  const cells = config.store.cells(run).sort(byWindowAndArrival);
  return seal({
    ...identityOf(config),
    watermark: state.event.time,
    processingTime: state.processing.time,
    arrivals: state.arrivals,
    closedUpTo: config.watermark && closedUpTo(run),
    heldBack: state.heldBack,
    // Made one at a time, so that the garbage collector takes each record while it is young.
    windows: {
      *[Symbol.iterator]() {
        for (const cell of cells) yield savedWindow(run, cell);
      },
    },
    parts: Object.fromEntries(config.parts.flatMap((part) => (part.save ? [[part.name, part.save(run)]] : []))),
    host,
  });
}

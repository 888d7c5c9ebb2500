import { openCell } from '../engine/cell.js';
import { tellOpened } from '../engine/inspection.js';
import { NO_WINDOWS } from '../engine/lifecycle.js';
import { checkHoldings } from '../engine/limits.js';
import { emit } from '../engine/output.js';
import type { Run } from '../engine/run.js';
import type { History } from '../engine/state.js';
import { copyWindow, type TimeWindow } from '../time/time-window.js';
import { FIRE } from '../triggers/verdict.js';

export function emitEmptyPane(run: Run, key: unknown, window: TimeWindow, value: unknown): void {
  const history = run.config.allowedLateness ? awaitLateElements(run, key, window) : undefined;
  run.verdict |= FIRE;
  emit(
    run,
    {
      key,
      window: copyWindow(window),
      value,
      count: 0,
      result: 'FIRE',
      timing: 'onTime',
      index: 0,
      isFinal: !history,
      replaces: NO_WINDOWS,
    },
    0,
    history,
  );
}

/** From here on it is a window like any other that has emitted one pane. */
function awaitLateElements(run: Run, key: unknown, window: TimeWindow): History {
  const cell = openCell(run, key, window, run.state.arrivals++);
  cell.history = { panes: 1, pastEnd: true, shownAs: [window], waiting: undefined };
  run.config.store.add(run, cell);
  if (run.config.inspect) tellOpened(run, cell);
  checkHoldings(run);
  return cell.history;
}

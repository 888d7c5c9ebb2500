import { checkLimits } from '../../../kernel/limits.js';
import { copyWindow, type TimeWindow } from '../../../time/time-window.js';
import { FIRE } from '../../../triggers/actions.js';
import { openCell } from '../cell.js';
import { tellOpened } from '../inspection.js';
import { NO_WINDOWS } from '../lifecycle.js';
import { emit } from '../output.js';
import type { WindowRun } from '../run.js';
import type { History } from '../state.js';

export function emitEmptyPane(run: WindowRun, key: unknown, window: TimeWindow, value: unknown): void {
  const history = run.config.allowedLateness ? awaitLateElements(run, key, window) : undefined;
  run.notes.actions |= FIRE;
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
function awaitLateElements(run: WindowRun, key: unknown, window: TimeWindow): History {
  const cell = openCell(run, key, window, run.state.arrivals++);
  cell.history = { panes: 1, pastEnd: true, shownAs: [window], waiting: undefined };
  run.config.store.add(run, cell);
  if (run.config.inspect) tellOpened(run, cell);
  checkLimits(run);
  return cell.history;
}

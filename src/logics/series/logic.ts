import { aggregateName } from '../../aggregates/aggregate.js';
import type { Built } from '../../kernel/config.js';
import type { Logic } from '../../kernel/logic.js';
import type { Watermarking } from '../../kernel/watermarking.js';
import { type CellConfig, type CellRun, readForCells } from '../cells/cell.js';
import { wholeWindows } from '../cells/reader.js';
import type { WindowConfig } from '../windows/run.js';
import { CALLER, type SeriesSettings } from './settings.js';
import { intoEachWindow, intoOneCell, place } from './placing.js';
import { showIfDue } from './showing.js';
import { viewOf, viewPart, watermarkOf } from './view.js';

type SeriesParts = Omit<Built<CellConfig>, 'logic'> & Pick<WindowConfig, 'window' | 'windowTraits' | 'aggregate'>;

/** The stream is ending, so a change may not wait. */
function hurry(run: CellRun): void {
  viewOf(run).isUrgent = true;
}

/** Keeps a cell for each key and window in view, and emits them all whenever a series is due. */
export function seriesLogic(
  { window, windowTraits, aggregate, contents, distinct }: SeriesParts,
  settings: SeriesSettings,
): Logic<CellRun> {
  const { grid } = settings;
  const { windowsPerElement = 1, sliceReader } = windowTraits;
  const reader = sliceReader?.(aggregate) ?? wholeWindows;
  const add =
    windowsPerElement > 1 && !reader.isSliced
      ? intoEachWindow(settings)
      : intoOneCell(reader.isSliced ? grid.sliceAt : grid.firstEndingAfter);
  return {
    identity: { window: window.name, trigger: CALLER, aggregate: aggregate && aggregateName(aggregate) },
    parts: [...contents.parts, ...(distinct?.parts ?? []), viewPart(settings, reader)],
    readsClock: 'always',
    read: readForCells,
    place(run, incoming) {
      if (distinct?.skips(run, incoming) === true || place(run, settings, add)) return undefined;
      return incoming.timestamp <= run.state.event.time ? 'late' : 'unassigned';
    },
    alarmOrder: (a, b) => a.time - b.time,
    onAlarm(run) {
      viewOf(run).alarm = undefined;
    },
    // The only flush that reaches a series is the one before an error.
    onFlush: hurry,
    onEnd: hurry,
    settle: (run) => showIfDue(run, settings, reader),
    // A view owes nobody an output: the next series shows all that it holds.
    unfired: () => [],
  };
}

/** Only the view's own length makes an element late. */
export const behindView = (settings: SeriesSettings, { maxAhead }: Watermarking): Watermarking => ({
  parts: [],
  maxAhead,
  observe: (run) => watermarkOf(settings, viewOf(run)),
});

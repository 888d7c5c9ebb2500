import type { Config } from '../../engine/config.js';
import { wholeWindows } from '../../engine/reader.js';
import type { Store } from '../../engine/store.js';
import type { Watermarking } from '../../engine/watermarking.js';
import { CALLER, type Layout } from './layout.js';
import { intoEachWindow, intoOneCell, place } from './placing.js';
import { showIfDue } from './showing.js';
import { viewOf, viewPart, watermarkOf } from './view.js';

type Parts = Omit<Config, 'parts' | 'readsClock'>;

const nothing = (): undefined => undefined;

function seriesStore(parts: Parts, layout: Layout): Store {
  const { grid } = layout;
  const { windowsPerElement = 1, sliceReader } = parts.windowTraits;
  const reader = sliceReader?.(parts.aggregate) ?? wholeWindows;
  const add =
    windowsPerElement > 1 && !reader.isSliced
      ? intoEachWindow(layout)
      : intoOneCell(reader.isSliced ? grid.sliceAt : grid.firstEndingAfter);
  return {
    parts: [viewPart(layout, reader)],
    alarmOrder: (a, b) => a.time - b.time,
    place: (run) => place(run, layout, add),
    settle: (run) => showIfDue(run, layout, reader),
    onAlarm(run) {
      const view = viewOf(run);
      view.alarm = undefined;
      view.isUrgent = run.isEnding;
    },
    // The only flush that reaches a series is the one before an error.
    beforeFlush(run) {
      viewOf(run).isUrgent = true;
    },
    // Its cells never fire, so the engine has no business with them.
    cells: () => [],
    unfired: () => [],
    cellAt: nothing,
    add: nothing,
    remove: nothing,
  };
}

/** Only the view's own length makes an element late. */
const behindView = (layout: Layout, { maxAhead }: Watermarking): Watermarking => ({
  parts: [],
  maxAhead,
  observe: (run) => watermarkOf(layout, viewOf(run)),
});

/** Turns the parts of a machine that emits panes into those of one that emits series. */
export const asSeries = (parts: Parts, layout: Layout): Parts => ({
  ...parts,
  store: seriesStore(parts, layout),
  watermark: parts.watermark && behindView(layout, parts.watermark),
  allowedLateness: 0,
  // The view decides when to emit, as a trigger would. Its name also tells its snapshots from those of panes.
  runner: { ...parts.runner, name: CALLER, readsClock: true },
});

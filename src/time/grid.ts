import type { TimeWindow } from './time-window.js';

/** The arithmetic of windows that lie at fixed places on the timeline. */
export interface Grid {
  readonly firstEndingAfter: (time: number) => TimeWindow;
  readonly lastStartingBy: (time: number) => TimeWindow;
  readonly next: (window: TimeWindow) => TimeWindow;
  /** The longest span around `time` in which no window starts or ends. */
  readonly sliceAt: (time: number) => TimeWindow;
}

/** Windows that lie end to end. */
export const tiling = (tileAt: (time: number) => TimeWindow): Grid => ({
  firstEndingAfter: tileAt,
  lastStartingBy: tileAt,
  next: (window) => tileAt(window.end),
  sliceAt: tileAt,
});

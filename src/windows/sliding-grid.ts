import { alignDown, type TimeWindow } from './time-window.js';

/** The arithmetic of sliding windows. */
export interface SlidingGrid {
  readonly firstEndingAfter: (time: number) => TimeWindow;
  readonly next: (window: TimeWindow) => TimeWindow;
  /** The longest span around `time` in which no window starts or ends. */
  readonly sliceAt: (time: number) => TimeWindow;
}

export function slidingGrid(size: number, slide: number, offset: number): SlidingGrid {
  const startingAt = (start: number): TimeWindow => ({ start, end: start + size });
  return {
    firstEndingAfter: (time) => startingAt(alignDown(time - size, slide, offset) + slide),
    next: (window) => startingAt(window.start + slide),
    sliceAt(time) {
      const start = alignDown(time, slide, offset);
      const cut = start + (size % slide);
      return time < cut ? { start, end: cut } : { start: cut, end: start + slide };
    },
  };
}

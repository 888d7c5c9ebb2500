import { declaring } from '../../../options/traits.js';
import { tiling } from '../../../time/grid.js';
import type { TimeWindow } from '../../../time/time-window.js';
import type { WindowAssigner } from '../assigner.js';

/** An assigner of windows that lie end to end. */
export const tiled = <T>(
  name: string,
  tileAt: (time: number) => TimeWindow,
  warnings?: readonly string[],
): WindowAssigner<T> =>
  declaring(
    { tiles: true, grid: tiling(tileAt) },
    { name, assign: (_element: T, timestamp: number) => [tileAt(timestamp)] },
    warnings,
  );

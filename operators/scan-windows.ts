import { defer, map, type OperatorFunction } from 'rxjs';
import type { Pane } from '../src/machine/index.js';
import { checkCount, checkOptions } from '../src/options/checks.js';
import { type Duration, toMillis } from '../src/options/duration.js';
import { windowView } from '../src/machine/index.js';

/** The options of `scanWindows`. */
export interface ScanWindowsOptions {
  /** Keeps only windows that end at most this long before the newest does. Default: no bound. */
  readonly within?: Duration;
  /** Keeps at most this many panes, dropping those of the earliest windows. Default 1,000, or what `within` keeps. */
  readonly maxPanes?: number;
}

/**
 * Folds panes into the list that a chart or a table should show, in order of window start. A pane takes the place of
 * the earlier ones whose elements it repeats, so that no element is counted twice.
 */
export function scanWindows<P extends Pane<unknown, unknown>>(
  options: ScanWindowsOptions = {},
): OperatorFunction<P, readonly P[]> {
  checkOptions('scanWindows', options, ['within', 'maxPanes']);
  const { maxPanes } = options;
  const within = options.within === undefined ? Infinity : toMillis('scanWindows', 'within', options.within, 0);
  if (maxPanes !== undefined && maxPanes !== Infinity) checkCount('scanWindows', 'maxPanes', maxPanes);
  return (panes) => defer(() => panes.pipe(map(windowView<P>(within, maxPanes))));
}

import type { TimeWindow } from '../../time/time-window.js';
import type { Pane } from './pane.js';

const DEFAULT_MAX_PANES = 1000;

/** The index of the first item that `isBefore` rejects, where all that it accepts come first. */
function bisect<V>(items: readonly V[], isBefore: (item: V) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle] as V)) low = middle + 1;
    else high = middle;
  }
  return low;
}

const isSameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

/**
 * Gives a function that takes each pane in turn, and returns a new list of those to show. Among equal starts a pane
 * goes where the one it supersedes was, or else last.
 */
export function windowView<P extends Pane<unknown, unknown>>(
  within: number,
  maxPanes: number | undefined,
): (pane: P) => readonly P[] {
  let panes: P[] = [];
  let newestEnd = -Infinity;
  /** No pane ends earlier, so until `within` passes it there is nothing to look for. */
  let oldestEnd = Infinity;

  const indexAfter = (start: number): number => bisect(panes, ({ window }) => window.start <= start);

  /** The place of the pane whose elements a later pane of this window repeats, or -1. */
  function indexOfRepeated(key: unknown, { start, end }: TimeWindow): number {
    for (let index = indexAfter(start) - 1; index >= 0; index--) {
      const old = panes[index] as P;
      if (old.window.start < start) break;
      // After a purge or a final pane, what comes next under the same bounds holds other elements.
      if (old.window.end === end && isSameKey(old.key, key)) return old.result === 'FIRE' && !old.isFinal ? index : -1;
    }
    return -1;
  }

  function insert(pane: P): void {
    const { key, window, replaces } = pane;
    // A first pane under known bounds means that the window closed without a pane, and has opened afresh.
    const repeated = (pane.index === 0 ? replaces : [window, ...replaces]).map((old) => indexOfRepeated(key, old));
    const superseded = [...new Set(repeated)].filter((index) => index >= 0).sort((a, b) => a - b);
    const place = superseded.find((index) => panes[index]?.window.start === window.start);
    if (place !== undefined) panes[place] = pane;
    for (const index of superseded.reverse()) if (index !== place) panes.splice(index, 1);
    if (place === undefined) panes.splice(indexAfter(window.start), 0, pane);
  }

  function trim(): void {
    if (oldestEnd < newestEnd - within) {
      panes = panes.filter(({ window }) => window.end >= newestEnd - within);
      oldestEnd = panes.reduce((oldest, { window }) => Math.min(oldest, window.end), Infinity);
    }
    // A global window never ends, so `within` sets no bound on its panes.
    const isBoundedByTime = within < Infinity && newestEnd < Infinity;
    const excess = panes.length - (maxPanes ?? (isBoundedByTime ? Infinity : DEFAULT_MAX_PANES));
    if (excess > 0) panes.splice(0, excess);
  }

  return (pane) => {
    insert(pane);
    newestEnd = Math.max(newestEnd, pane.window.end);
    oldestEnd = Math.min(oldestEnd, pane.window.end);
    trim();
    return panes.slice();
  };
}

import type { TimeWindow } from './time-window.js';

// Searches in lists that are sorted by the start of each item's window.

export interface Spanning {
  readonly window: TimeWindow;
}

/** How many of the items start at or before `time`. It looks back in growing steps, since most times are recent. */
export function countStartedBy(items: readonly Spanning[], time: number): number {
  let low = 0;
  for (let high = items.length, step = 1; low < high; step *= 2) {
    const probe = Math.max(high - step, (low + high) >>> 1);
    if ((items[probe] as Spanning).window.start <= time) low = probe + 1;
    else high = probe;
  }
  return low;
}

/** The last item to start at or before `time`. */
export function lastStartedBy<S extends Spanning>(items: readonly S[], time: number): S | undefined {
  const count = countStartedBy(items, time);
  return count ? items[count - 1] : undefined;
}

export function insertByStart<S extends Spanning>(items: S[], item: S): S {
  const index = countStartedBy(items, item.window.start);
  if (index < items.length) items.splice(index, 0, item);
  else items.push(item);
  return item;
}

import type { List } from '../collections/collections.js';
import type { Run } from '../machine/run.js';
import type { Cell } from '../machine/state.js';

type Holding = Pick<Cell, 'contents' | 'count'>;

/** Adds what `from` holds to `into`, which holds the earlier arrivals. Both must be the run's own. */
export function mergeContents({ config }: Run, into: Cell, from: Holding): void {
  if (!into.count) into.contents = from.contents;
  else if (config.contents.keepsElements) {
    // Moving the shorter list keeps a long session cheap to join; reading restores the order.
    const [longer, shorter] = into.count < from.count ? [from, into] : [into, from];
    const { append, toArray } = config.collections;
    into.contents = toArray(shorter.contents as List<unknown>).reduce(append, longer.contents as List<unknown>);
  } else if (from.count) into.contents = config.aggregate?.merge?.(into.contents, from.contents);
  into.count += from.count;
}

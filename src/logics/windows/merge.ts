import { uniteOf } from '../../aggregates/aggregate.js';
import type { List } from '../../collections/collections.js';
import { SLOTS } from '../cells/flat-list.js';
import type { WindowRun } from './run.js';
import type { WindowCell } from './state.js';

type Holding = Pick<WindowCell, 'contents' | 'count'>;

/** Adds what `from` holds to `into`, which holds the earlier arrivals. Both must be the run's own. */
export function mergeContents({ config }: WindowRun, into: WindowCell, from: Holding): void {
  if (!into.count) into.contents = from.contents;
  else if (config.contents.keepsElements) {
    // Moving the shorter list keeps a long session cheap to join; reading restores the order.
    const [longer, shorter] = into.count < from.count ? [from, into] : [into, from];
    const flat = config.collections.toArray(shorter.contents as List<unknown>);
    let list = longer.contents as List<unknown>;
    for (let at = 0; at < flat.length; at += SLOTS)
      list = config.collections.append(list, flat[at], flat[at + 1], flat[at + 2]);
    into.contents = list;
  } else if (from.count && config.aggregate) {
    into.contents = uniteOf(config.aggregate)(into.contents, from.contents, from.count > into.count);
  }
  into.count += from.count;
}

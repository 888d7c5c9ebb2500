import { type Aggregate, cloneOf, halvesOf, initialOf } from '../../aggregates/aggregate.js';
import type { List } from '../../collections/collections.js';
import type { Contents } from './contents.js';
import { entriesOf, flatListOf, packing, packingOf, packTime, SLOTS } from './flat-list.js';

const nothing = (): undefined => undefined;

/** Keeps the elements, and applies the aggregate, if there is one, at each firing. */
export function buffered(aggregate: Aggregate<unknown, unknown> | undefined): Contents {
  return {
    parts: [packing],
    keepsElements: true,
    select: aggregate ? halvesOf(aggregate).select : nothing,
    add(run, cell, { element, timestamp, selected }) {
      const { config, state } = run;
      const note = config.merges ? state.arrivals : typeof selected === 'number' ? selected : undefined;
      cell.contents = config.collections.append(
        cell.contents as List<unknown>,
        element,
        packTime(run, timestamp),
        note,
      );
      cell.count++;
      state.buffered++;
    },
    copy: (list) => list,
    read: aggregate ? folded(aggregate) : (run, cell) => flatListOf(run, cell).filter((_, at) => at % SLOTS === 0),
    save: (run, cell) => ({ elements: entriesOf(run, cell) }),
  };
}

function folded(aggregate: Aggregate<unknown, unknown>): Contents['read'] {
  const copy = cloneOf(aggregate);
  const initial = initialOf(aggregate);
  const { select, fold } = halvesOf(aggregate);
  return (run, cell) => {
    const flat = flatListOf(run, cell);
    const { origin } = packingOf(run);
    const { merges } = run.config;
    let accumulator = copy(initial);
    for (let at = 0; at < flat.length; at += SLOTS) {
      // With the noted numbers, a window that fires often reads one list, not elements from all over the heap.
      const selected = (merges ? undefined : flat[at + 2]) ?? select(flat[at]);
      accumulator = fold(accumulator, selected, origin + (flat[at + 1] as number));
    }
    return aggregate.result ? aggregate.result(accumulator) : accumulator;
  };
}

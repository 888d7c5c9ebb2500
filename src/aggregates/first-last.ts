import type { TimestampedElement } from '../evictors/evictor.js';
import { checkFunction } from '../options/checks.js';
import type { Aggregate } from './aggregate.js';

function byTimestamp<T, V>(
  name: string,
  select: (element: T) => V,
  displaces: (timestamp: number, held: number) => boolean,
): Aggregate<T, V, TimestampedElement<V> | null> {
  checkFunction(name, 'select', select);
  return {
    name,
    initial: null,
    add: (held, element, timestamp) =>
      !held || displaces(timestamp, held.timestamp) ? { value: select(element), timestamp } : held,
    merge: (a, b) => (!a || (b && displaces(b.timestamp, a.timestamp)) ? b : a),
    result: (held) => held?.value as V,
    // Order matters only among equal timestamps, and those always share a slice.
    commutative: true,
  };
}

/** A value of the element with the lowest timestamp; among equals, the first to arrive. */
export const firstOf = <T, V>(select: (element: T) => V): Aggregate<T, V> =>
  byTimestamp('firstOf', select, (timestamp, held) => timestamp < held);

/** A value of the element with the highest timestamp; among equals, the last to arrive. */
export const lastOf = <T, V>(select: (element: T) => V): Aggregate<T, V> =>
  byTimestamp('lastOf', select, (timestamp, held) => timestamp >= held);

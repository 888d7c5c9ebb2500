import { unflatten } from 'devalue';
import { checksumOf } from '../checksum.js';
import { expectThat, isRecord } from '../malformed.js';
import { originalOrders } from './key-order.js';

/** Bounds on the search for the order of keys, so that a damaged text is still refused quickly. */
const MOST_TRIES = 5000;
const MOST_CHARACTERS_TRIED = 10_000_000;
const LEAST_TRIES = 4;

/** Whether a store has moved the keys of a state. */
export const isReordered = (state: unknown): boolean =>
  Array.isArray(state) && isRecord(state[0]) && Object.keys(state[0])[0] !== 'timeDomain';

/** The state as it was written, if the checksum bears that out. */
function verified(state: readonly unknown[], checksum: unknown): readonly unknown[] | undefined {
  const json = JSON.stringify(state);
  if (checksumOf(json) === checksum) return state;
  if (!isReordered(state)) return undefined;
  const tries = Math.max(LEAST_TRIES, Math.min(MOST_TRIES, Math.floor(MOST_CHARACTERS_TRIED / json.length)));
  for (const guess of originalOrders(state, tries)) if (checksumOf(JSON.stringify(guess)) === checksum) return guess;
  return undefined;
}

/** Gives the record in today's form, or nothing if the checksum fails. */
export function readVersion1(state: unknown, checksum: unknown): unknown {
  const flat = Array.isArray(state) ? verified(state, checksum) : undefined;
  if (!flat) return undefined;
  // The checksum cannot tell -0 from 0, and devalue writes a true -0 in another way.
  const record: unknown = unflatten(flat.map((entry) => (entry === 0 ? 0 : entry)));
  expectThat(isRecord(record), 'a record');
  const { shared, lastActivity, partitions, ...rest } = record;
  return { ...rest, parts: { slices: shared, bounded: { lastActivity, partitions } } };
}

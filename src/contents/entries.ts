import type { TimestampedElement } from '../evictors/evictor.js';
import type { Run } from '../engine/run.js';
import type { Cell } from '../engine/state.js';
import { flatListOf, packTime, SLOTS } from './buffered.js';

/** An element as evictors and snapshots see it. */
interface Entry extends TimestampedElement<unknown> {
  /** In sessions only. */
  readonly arrival?: number;
}

/** The cell's elements, in arrival order. */
export function entriesOf(run: Run, cell: Cell): Entry[] {
  const { merges } = run.config.layout;
  const flat = flatListOf(run, cell);
  const entries: Entry[] = [];
  for (let at = 0; at < flat.length; at += SLOTS) {
    const value = flat[at];
    const timestamp = run.state.origin + (flat[at + 1] as number);
    entries.push(merges ? { value, timestamp, arrival: flat[at + 2] as number } : { value, timestamp });
  }
  return entries;
}

export function flatten({ config, state }: Run, entries: readonly Entry[]): unknown[] {
  const flat: unknown[] = [];
  let latest = 0;
  for (const { value, timestamp, arrival = 0 } of entries) {
    // The order that an evictor returns stands, even if it sorted the entries or made its own.
    latest = Math.max(latest, arrival);
    flat.push(value, packTime(state, timestamp), config.layout.merges && latest);
  }
  return flat;
}

import type { List } from '../../collections/collections.js';
import type { TimestampedElement } from '../../evictors/evictor.js';
import type { Part } from '../../kernel/part.js';
import type { Cell, CellRun } from './cell.js';

/**
 * A cell's list is flat, with three slots for each element: the element, its packed timestamp, and a note. In
 * sessions the note is the arrival number; elsewhere it is the number that the aggregate selected, if any. With no
 * record for each element the list takes a third of the memory, and a firing reads it in one sweep.
 */
export const SLOTS = 3;

interface Packing {
  /** Timestamps are stored less this. It is chosen afresh when none is held. */
  origin: number;
}

export const packing: Part<Packing> = {
  name: 'packing',
  empty: () => ({ origin: 0 }),
  copy: ({ origin }) => ({ origin }),
};

export const packingOf = ({ state }: CellRun): Packing => state.parts.packing as Packing;

/** An origin this near to 0 leaves the offset of every timestamp exact. */
const MAX_ORIGIN = 1e14;

/** A small integer where it can be, since any other number takes a box of its own. */
export function packTime(run: CellRun, timestamp: number): number {
  if (!run.state.buffered) packingOf(run).origin = timestamp % MAX_ORIGIN;
  const offset = timestamp - packingOf(run).origin;
  return (offset | 0) === offset ? offset | 0 : offset;
}

/** The cell's list, in arrival order. Whoever changes it must give it to `replaceList`. */
export function flatListOf({ config }: CellRun, cell: Cell): unknown[] {
  const flat = config.collections.toArray(cell.contents as List<unknown>);
  return config.merges ? inArrivalOrder(flat) : flat;
}

export function replaceList({ config, state }: CellRun, cell: Cell, flat: unknown[]): void {
  const count = flat.length / SLOTS;
  state.buffered += count - cell.count;
  cell.count = count;
  cell.contents = config.collections.fromArray(flat);
}

/** Merges leave a session's list out of order. */
function inArrivalOrder(flat: unknown[]): unknown[] {
  const arrivalAt = (at: number): number => flat[at + 2] as number;
  const starts = Array.from({ length: flat.length / SLOTS }, (_, index) => index * SLOTS);
  if (starts.every((at) => at === 0 || arrivalAt(at - SLOTS) <= arrivalAt(at))) return flat;
  return starts.sort((a, b) => arrivalAt(a) - arrivalAt(b)).flatMap((at) => flat.slice(at, at + SLOTS));
}

/** An element as evictors and snapshots see it. */
export interface Entry extends TimestampedElement<unknown> {
  /** In sessions only. */
  readonly arrival?: number;
}

export function entriesOf(run: CellRun, cell: Cell): Entry[] {
  const { merges } = run.config;
  const flat = flatListOf(run, cell);
  const entries: Entry[] = [];
  for (let at = 0; at < flat.length; at += SLOTS) {
    const value = flat[at];
    const timestamp = packingOf(run).origin + (flat[at + 1] as number);
    entries.push(merges ? { value, timestamp, arrival: flat[at + 2] as number } : { value, timestamp });
  }
  return entries;
}

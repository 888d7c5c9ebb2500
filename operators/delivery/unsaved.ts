import type { Dropped } from '../../src/machine/index.js';

/** A pane or a report: the way by which elements leave a window. */
export interface Place {
  readonly key: unknown;
  readonly window: { readonly start: number; readonly end: number };
}

type Counted = Place & { readonly count: number };
type SavedCounts = Map<unknown, { start: number; end: number; count: number }[]>;

/** Past this many, outputs are settled early, so that they cannot pile up while no save succeeds. */
const MAX_UNSETTLED = 10_000;

/**
 * Tells which unfired elements one snapshot lacks. The oldest elements of a window are the saved ones, and the first
 * to leave it, so counting is enough. Opening the snapshot is dear, and is put off until an answer is needed.
 */
export class Unsaved {
  /** What the snapshot holds and no output has taken: for each key, in order of time. */
  private held: SavedCounts | undefined;
  private readonly unsettled: [Place, number][] = [];
  private readonly lacked = new WeakMap<Place, number>();
  private arrivals = 0;
  private arrivalsFound = 0;

  constructor(private readonly openSnapshot: () => readonly Counted[]) {}

  noteArrival(): void {
    this.arrivals++;
  }

  noteOutput(output: Place, count: number): void {
    if (this.unsettled.push([output, count]) > MAX_UNSETTLED) this.settle();
  }

  noteDrop(dropped: Dropped<unknown, unknown>): void {
    if (dropped.reason === 'unfired') this.noteOutput(dropped, dropped.count);
    else this.arrivalsFound++;
  }

  /** How many of its `count` elements the snapshot lacks. Ask only once every window has been given up. */
  lacking(output: Place, count: number): number {
    this.settle();
    const lacked = this.lacked.get(output);
    if (lacked === undefined) return 0;
    // Arrivals that are nowhere were purged, perhaps with saved elements. Then only a bound is sure: all that came,
    // and the one whose step failed.
    return this.arrivalsFound < this.arrivals ? Math.min(count, this.arrivals + 1) : lacked;
  }

  private settle(): void {
    for (const [output, count] of this.unsettled.splice(0)) {
      const lacked = this.takeOut(output, count);
      this.lacked.set(output, lacked);
      this.arrivalsFound += lacked;
    }
  }

  /** Gives the number that it could not find. A session may have grown around several saved ones. */
  private takeOut({ key, window }: Place, count: number): number {
    const saved = (this.held ??= byKey(this.openSnapshot())).get(key) ?? [];
    let left = count;
    for (let at = firstFrom(saved, window.start), each; (each = saved[at]) && each.end <= window.end; at++) {
      const taken = Math.min(each.count, left);
      each.count -= taken;
      left -= taken;
    }
    return left;
  }
}

function byKey(reports: readonly Counted[]): SavedCounts {
  const held: SavedCounts = new Map();
  for (const { key, window, count } of reports) {
    const windows = held.get(key) ?? [];
    windows.push({ ...window, count });
    held.set(key, windows);
  }
  for (const windows of held.values()) windows.sort((a, b) => a.start - b.start || a.end - b.end);
  return held;
}

function firstFrom(sorted: readonly { start: number }[], start: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle]?.start ?? start) < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

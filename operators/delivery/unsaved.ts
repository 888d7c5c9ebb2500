import {
  type Blueprint,
  type Dropped,
  hasWindows,
  type Unfired,
  type WindowBlueprint,
} from '../../src/machine/index.js';

type Held = Unfired<unknown>;
type Report = Dropped<unknown, unknown>;

/** So that notes cannot pile up while no save succeeds. Any further element is taken to be in every window. */
const MAX_NOTED = 250_000;
/** The open windows among which to look for those that also have an output waiting. There may be millions. */
const MAX_COMPARED = 100_000;

/**
 * The elements that came after the last save. A window's oldest elements leave first, so these are among the last that
 * it holds. Say that a batch of 2 waits, 1 more is open, and 2 came since the save: the open one is lost, and 1 of the batch.
 */
export class Unsaved {
  private keys: unknown[] = [];
  private timestamps: number[] = [];
  private count = 0;
  private readonly traits: WindowBlueprint['settings']['windowTraits'] | undefined;

  constructor(blueprint: Blueprint) {
    this.traits = hasWindows(blueprint) ? blueprint.settings.windowTraits : undefined;
  }

  note(key: unknown, timestamp: number): void {
    if (++this.count > MAX_NOTED) return;
    this.keys.push(key);
    this.timestamps.push(timestamp);
  }

  /** An element that was noted, and then dropped. */
  takeBack({ key, timestamp }: { key?: unknown; timestamp?: number }): void {
    if (!this.count || this.keys.at(-1) !== key || this.timestamps.at(-1) !== timestamp) return;
    this.count--;
    this.keys.pop();
    this.timestamps.pop();
  }

  clear(): void {
    [this.keys, this.timestamps, this.count] = [[], [], 0];
  }

  isEmpty(): boolean {
    return this.count === 0;
  }

  /** Cuts the counts down to what the last snapshot lacks: of the outputs that wait, and then of the machine's `losses`. */
  *among(waiting: readonly Held[], losses: Generator<Report>, queued: readonly Held[]): Iterable<Report> {
    const cameTo = this.counter(queued);
    const first: Report[] = [];
    for (let next; first.length < MAX_COMPARED && !(next = losses.next()).done;) first.push(next.value);

    const tally = this.tally();
    for (const held of [...waiting, ...first]) if (held.reason === 'unfired') tally(held, held.count);
    for (const held of waiting) {
      // A result with no window has only its time, and comes of elements up to then.
      const lacked = this.traits ? cameTo(held) - tally(held, -held.count) : cameTo(held, -Infinity);
      yield { ...held, count: Math.min(held.count, lacked) };
    }
    for (const reports of [first, losses]) {
      for (const held of reports) {
        yield held.reason === 'unfired' ? { ...held, count: Math.min(held.count, cameTo(held)) } : held;
      }
    }
  }

  /** Adds to a total for one key's window, and gives it. A session that has only grown later is the same window. */
  private tally(): (held: Held, count: number) => number {
    const byKey = new Map<unknown, Map<string, number>>();
    return ({ key, window }, count) => {
      const totals = byKey.get(key) ?? new Map<string, number>();
      const name = this.traits?.merges ? `${window.start}` : `${window.start} ${window.end}`;
      const total = (totals.get(name) ?? 0) + count;
      byKey.set(key, totals.set(name, total));
      return total;
    };
  }

  /** Tells how many came to one key's window, less those that are still `queued` before it. */
  private counter(queued: readonly Held[]): (held: Held, start?: number) => number {
    const byKey = new Map<unknown, number[]>(this.keys.map((key) => [key, []]));
    this.timestamps.forEach((timestamp, at) => byKey.get(this.keys[at])?.push(timestamp));
    for (const timestamps of byKey.values()) timestamps.sort((a, b) => a - b);
    const unnoted = this.count - this.keys.length;
    const queuedByKey = new Map(queued.map((held) => [held.key, held]));
    // A user's own window need not span its elements' timestamps, so any element of its key may be in it.
    const isUsersOwn = this.traits && !this.traits.grid && !this.traits.merges;
    return ({ key, window }, start = window.start) => {
      const [own, ahead] = [byKey.get(key) ?? [], queuedByKey.get(key)];
      if (isUsersOwn) return unnoted + own.length;
      const cameFrom = (time: number): number => Math.max(countBelow(own, window.end) - countBelow(own, time), 0);
      const stillQueued = ahead && start < ahead.window.start ? Math.min(ahead.count, cameFrom(ahead.window.start)) : 0;
      return unnoted + cameFrom(start) - stillQueued;
    };
  }
}

function countBelow(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

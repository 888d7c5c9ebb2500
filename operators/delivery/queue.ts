import { Queue } from '../../src/collections/queue.js';
import type { Envelope, Pane } from '../../src/machine/index.js';

/** An output that has left the machine, and not yet reached its reader. */
export interface Waiting extends Envelope {
  /** Given by `withDelivery`. The value may have had an `id` of its own, which promises nothing. */
  readonly id?: string | undefined;
}

/**
 * Only a step that ends can be saved. So beyond any limit, a step may leave an output waiting for each window or element held, and
 * this many more, before it is given up.
 */
export const MAX_OVERSHOOT = 100_000;

export class OutputQueue extends Queue<Waiting> {
  /** How many of the oldest are in the last snapshot. */
  saved = 0;

  override take(): Waiting | undefined {
    if (this.saved) this.saved--;
    return super.take();
  }
}

/** As a snapshot holds it. Without `window`, the output is a pane, and has the other fields itself. */
export interface StoredOutput extends Partial<Pick<Waiting, 'key' | 'window' | 'id'>> {
  readonly pane: unknown;
  readonly firstCovered: number;
}

export const toStored = ({ value, count, key, window, id }: Waiting): StoredOutput => ({
  pane: value,
  firstCovered: count,
  key,
  window,
  id,
});

export function fromStored(stored: StoredOutput): Waiting {
  const { key, window, id } = (stored.window ? stored : stored.pane) as Pane<unknown, unknown> & { id?: string };
  return { value: stored.pane, count: stored.firstCovered, key, window, id };
}

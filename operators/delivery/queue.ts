import type { Pane } from '../../src/machine/index.js';

export type AnyPane = Pane<unknown, unknown> & { readonly id?: string };

/** A pane that has left the machine, and not yet reached its reader. Snapshots store it in this shape. */
export interface Waiting {
  readonly pane: AnyPane;
  /** The elements that no earlier pane covered: what is lost if this one is. */
  readonly firstCovered: number;
}

/** The panes that wait, oldest first. */
export class OutputQueue {
  private entries: Waiting[] = [];
  private head = 0;
  /** How many of the oldest are in the last snapshot. */
  saved = 0;

  get size(): number {
    return this.entries.length - this.head;
  }

  add(entry: Waiting): void {
    this.entries.push(entry);
  }

  oldest(count = Infinity): Waiting[] {
    return this.entries.slice(this.head, this.head + count);
  }

  remove(count: number): Waiting[] {
    const removed = this.oldest(count);
    this.head += removed.length;
    this.saved = Math.max(this.saved - removed.length, 0);
    // Dropping the half already taken keeps a long backlog linear.
    if (this.head > this.size) [this.entries, this.head] = [this.oldest(), 0];
    return removed;
  }
}

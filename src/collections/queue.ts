/** First in, first out, in constant time for each item. It is changed in place, so only hosts use it. */
export class Queue<T> {
  private items: T[] = [];
  private head = 0;

  get size(): number {
    return this.items.length - this.head;
  }

  add(item: T): void {
    this.items.push(item);
  }

  oldest(count = Infinity): T[] {
    return this.items.slice(this.head, this.head + count);
  }

  take(): T | undefined {
    if (!this.size) return undefined;
    const item = this.items[this.head++];
    // Dropping the half already taken keeps a long queue both small and linear.
    if (this.head > this.size) [this.items, this.head] = [this.oldest(), 0];
    return item;
  }
}

import { refuse } from '../options/checks.js';

/** The part of a web `ReadableStream` that is used, since not every browser lets one iterate over it. */
interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

type NodeStream<T> = AsyncIterable<T> & { destroy(): void };

/** What `panesOf` can read. */
export type Source<T> = Iterable<T | PromiseLike<T>> | AsyncIterable<T> | WebStream<T>;

export type Taken<T> = { done?: false; value: T } | { done: true };

/** Any source, read one element at a time. */
export interface Feed<T> {
  /** Gives no Promise for a synchronous source, where one for each element would cost more than its window does. */
  readonly next: () => Taken<T> | Promise<Taken<T>>;
  /** Lets go of the source, and stops it unless it has ended by itself. `isReading` says that a `next` is pending. */
  readonly close: (hasEnded: boolean, isReading: boolean) => Promise<void>;
}

export function openFeed<T>(caller: string, source: Source<T>): Feed<T> {
  const has = (method: PropertyKey): boolean =>
    typeof (Object(source) as Record<PropertyKey, unknown>)[method] === 'function';
  if (has('getReader')) return webFeed(source as WebStream<T>);
  if (has('pipe') && has('destroy') && has(Symbol.asyncIterator)) return nodeFeed(source as NodeStream<T>);
  if (has(Symbol.asyncIterator)) return iteratorFeed((source as AsyncIterable<T>)[Symbol.asyncIterator]());
  // Text would be read as a list of characters.
  if (has(Symbol.iterator) && typeof source !== 'string') {
    return awaitingFeed((source as Iterable<T>)[Symbol.iterator]());
  }
  const cure = has('subscribe') ? 'use windowByEventTime' : 'pass an iterable, an async iterable or a ReadableStream';
  return refuse(caller, 'source', source, cure);
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

const iteratorFeed = <T>(iterator: Iterator<T> | AsyncIterator<T>): Feed<T> => ({
  next: () => iterator.next(),
  async close(hasEnded, isReading) {
    if (hasEnded) return;
    const closed = Promise.resolve(iterator.return?.());
    // A generator returns only after the pending read, which on a quiet source may be never.
    if (isReading) closed.catch(() => undefined);
    else await closed;
  },
});

/** As `for await` does, it waits for an element that is a Promise. */
const awaitingFeed = <T>(iterator: Iterator<T>): Feed<T> => ({
  ...iteratorFeed(iterator),
  next() {
    const taken = iterator.next();
    return taken.done || !isThenable(taken.value) ? taken : Promise.resolve(taken.value).then((value) => ({ value }));
  },
});

/** A Node stream's iterator cannot close it before its first read, nor during one. */
function nodeFeed<T>(stream: NodeStream<T>): Feed<T> {
  const feed = iteratorFeed(stream[Symbol.asyncIterator]());
  return {
    ...feed,
    close(hasEnded) {
      if (!hasEnded) stream.destroy();
      return feed.close(hasEnded, false);
    },
  };
}

function webFeed<T>(stream: WebStream<T>): Feed<T> {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    async close(hasEnded) {
      try {
        if (!hasEnded) await reader.cancel();
      } finally {
        reader.releaseLock();
      }
    },
  };
}

import { dequeue, enqueue, peek, queuedItems, type SortedQueue } from '../collections/sorted-queue.js';
import { compareTies, type Tie } from '../input/tie.js';
import { type Unfired, unfiredReport } from './output.js';
import type { Part } from './part.js';
import type { Incoming, Run } from './run.js';

// The elements that wait for the watermark under the rule of order. `order.ts` says when they leave.

/** An element that waits, with all that was read from it. It never changes. */
export interface Queued extends Readonly<Incoming> {
  readonly rank: number;
  readonly tie: Tie;
  readonly arrival: number;
}

interface Queue {
  elements: SortedQueue<Queued>;
  size: number;
  /** The greatest timestamp that was ever queued, or the time of the latest result if that is greater. */
  newest: number;
}

export interface SavedQueue {
  readonly newest: number;
  /** In order. The rest is read from each again. */
  readonly elements: readonly {
    readonly value: unknown;
    readonly key: unknown;
    readonly timestamp: number;
    readonly arrival: number;
  }[];
}

export const queueOf = ({ state }: Run): Queue => state.parts.queue as Queue;

const inOrder = (a: Queued, b: Queued): number =>
  a.timestamp - b.timestamp ||
  a.rank - b.rank ||
  (a.tie === b.tie ? 0 : compareTies(a.tie, b.tie)) ||
  a.arrival - b.arrival;

export function addToQueue(run: Run, incoming: Incoming, tie: Tie, arrival: number): void {
  const { state } = run;
  const { element, timestamp, key, selected, id, isUnaccounted } = incoming;
  const queue = queueOf(run);
  const rank = run.config.logic.rankOf?.(element) ?? 0;
  queue.elements = enqueue(
    queue.elements,
    { element, timestamp, key, selected, id, isUnaccounted, rank, tie, arrival },
    inOrder,
    state,
  );
  queue.size++;
  state.buffered++;
  if (timestamp < state.firstQueued) state.firstQueued = timestamp;
}

export function takeFromQueue(run: Run): Queued {
  const { state } = run;
  const queue = queueOf(run);
  const head = peek(queue.elements) as Queued;
  queue.elements = dequeue(queue.elements, inOrder, state);
  queue.size--;
  state.buffered--;
  state.firstQueued = peek(queue.elements)?.timestamp ?? Infinity;
  return head;
}

export const allQueued = (run: Run): Queued[] => queuedItems(queueOf(run).elements);

/** A report for each key. */
export function unfiredInQueue(run: Run): Unfired<unknown>[] {
  const reports = new Map<unknown, Unfired<unknown>>();
  for (const { key, timestamp, isUnaccounted } of allQueued(run)) {
    const before = reports.get(key);
    const window = { start: before?.window.start ?? timestamp, end: timestamp + 1 };
    if (isUnaccounted) reports.set(key, unfiredReport({ key, window }, (before?.count ?? 0) + 1));
  }
  return [...reports.values()];
}

export const queuePart = (tieOf: (element: unknown) => Tie): Part<Queue, SavedQueue> => ({
  name: 'queue',
  empty: () => ({ elements: undefined, size: 0, newest: -Infinity }),
  copy: ({ elements, size, newest }) => ({ elements, size, newest }),
  save: (run) => ({
    newest: queueOf(run).newest,
    elements: allQueued(run).map(({ element, key, timestamp, arrival }) => ({
      value: element,
      key,
      timestamp,
      arrival,
    })),
  }),
  restore(run, saved) {
    const { logic } = run.config;
    queueOf(run).newest = saved?.newest ?? -Infinity;
    for (const { value: element, key, timestamp, arrival } of saved?.elements ?? []) {
      const incoming = { ...run.incoming, element, key, timestamp, isUnaccounted: true };
      logic.read?.(run, incoming);
      logic.onRestored?.(run, incoming);
      addToQueue(run, incoming, tieOf(element), arrival);
    }
  },
});

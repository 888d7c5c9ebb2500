import { checkChoice, checkOptions } from '../options/checks.js';
import type { TimeWindow } from '../time/time-window.js';

/** An element as its window holds it. */
export interface TimestampedElement<T> {
  readonly value: T;
  readonly timestamp: number;
}

/** What an evictor knows of the window that is firing. */
export interface EvictorContext {
  readonly key: unknown;
  readonly window: TimeWindow;
  readonly watermark: number;
  readonly timeDomain: 'event' | 'processing';
}

/** Takes a window's elements, in arrival order, and returns those to keep. */
export type Eviction<T> = (
  elements: readonly TimestampedElement<T>[],
  context: EvictorContext,
) => readonly TimestampedElement<unknown>[];

/** Removes elements when a window fires. What it removes is gone for later firings too, and is not a drop. */
export interface Evictor<T> {
  /** Runs before the pane is made. If it keeps nothing, there is no pane. */
  readonly evictBefore?: Eviction<T>;
  /** Runs after the pane is made. */
  readonly evictAfter?: Eviction<T>;
}

/** The options of the built-in evictors. */
export interface EvictorOptions {
  /** Evict before the pane is made (the default), after it, or both. */
  readonly when?: 'before' | 'after' | 'both';
}

export function evictorOf<T>(
  caller: string,
  options: EvictorOptions,
  eviction: Eviction<T>,
  more: string[] = [],
): Evictor<T> {
  checkOptions(caller, options, ['when', ...more]);
  const { when = 'before' } = options;
  checkChoice(caller, 'when', when, ['before', 'after', 'both']);
  return { ...(when !== 'after' && { evictBefore: eviction }), ...(when !== 'before' && { evictAfter: eviction }) };
}

/** Marks an eviction that keeps just the last `keptCount` elements, so that it can safely be run early. */
export const keepingLast = <T>(keptCount: number, eviction: Eviction<T>): Eviction<T> =>
  Object.assign(eviction, { keptCount });

export const keptCountOf = (eviction: Eviction<unknown> | undefined): number =>
  (eviction as { keptCount?: number } | undefined)?.keptCount ?? Infinity;

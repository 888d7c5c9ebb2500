import { checkCallbacks, checkChoice, checkOptions, refuse } from '../options/checks.js';
import { isObject } from '../options/show.js';
import { declaredBy, type Declaring, declaring } from '../options/traits.js';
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
export interface Evictor<T> extends Declaring<EvictorTraits> {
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

/** What a built-in evictor does, where the machine has a cheaper way to do it. */
interface EvictorTraits {
  readonly keepsLast?: number;
  /** It keeps the elements whose timestamp is at most this far behind the newest. */
  readonly keepsWithin?: number;
}

const STAGES = ['evictBefore', 'evictAfter'] as const;
export type Stage = (typeof STAGES)[number];

export const evictorTraits = (evictor: Evictor<never>): EvictorTraits | undefined => declaredBy(evictor, STAGES);

export function checkEvictor(caller: string, evictor: Evictor<never>): void {
  if (!isObject(evictor) || !(evictor.evictBefore ?? evictor.evictAfter)) {
    refuse(
      caller,
      'evictor',
      evictor,
      'pass one such as countEvictor(100), or your own with evictBefore or evictAfter',
    );
  }
  checkCallbacks(caller, evictor, STAGES);
}

export function checkEvictorOptions(caller: string, options: EvictorOptions, ...more: string[]): void {
  checkOptions(caller, options, ['when', ...more]);
  checkChoice(caller, 'when', options.when, ['before', 'after', 'both']);
}

export const evictorOf = <T>(
  { when = 'before' }: EvictorOptions,
  traits: EvictorTraits,
  warnings: readonly string[],
  eviction: Eviction<T>,
): Evictor<T> =>
  declaring(
    traits,
    {
      ...(when !== 'after' && { evictBefore: eviction }),
      ...(when !== 'before' && { evictAfter: eviction }),
    },
    warnings,
  );

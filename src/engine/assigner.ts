import type { Parts, Settings } from './config.js';
import type { Store } from './store.js';
import type { TimeWindow } from '../time/time-window.js';

/** Decides which windows an element goes into. Your own windows never merge; `session` is the kind that does. */
export interface WindowAssigner<T> {
  /** A snapshot opens only under the name it was saved with, so put the parameters in it. */
  readonly name?: string;
  /** Gives the element's windows, each once. With none, the element is reported as dropped. It must be pure. */
  readonly assign: (element: T, timestamp: number) => readonly TimeWindow[];
}

/** What the machine may assume of a built-in assigner's windows. */
export interface Layout {
  /** Every time lies in exactly one window, whatever the element. */
  readonly tiles?: true;
  readonly isGlobal?: true;
  readonly merges?: true;
  readonly windowsPerElement?: number;
  /** The assigner brings its own store, so that only its users bundle it. */
  readonly store?: (settings: Settings, parts: Parts) => Store;
}

/** The layout sits on `assign`, so it follows that function into a copy of the assigner, and no other. */
export function builtInAssigner<T>(
  name: string,
  layout: Layout,
  assign: WindowAssigner<T>['assign'],
): WindowAssigner<T> {
  return { name, assign: Object.assign(assign, { layout }) };
}

export const layoutOf = ({ assign }: WindowAssigner<unknown>): Layout => (assign as { layout?: Layout }).layout ?? {};

import type { Aggregate } from '../../aggregates/aggregate.js';
import type { Declaring } from '../../options/traits.js';
import type { Grid } from '../../time/grid.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { Reader } from '../cells/reader.js';
import type { WindowConfig } from './run.js';
import type { Store } from './store.js';

/** Decides which windows an element goes into. Your own windows never merge; `session` is the kind that does. */
export interface WindowAssigner<T> extends Declaring<WindowTraits> {
  /** A snapshot opens only under the name it was saved with, so put the parameters in it. */
  readonly name?: string;
  /** Gives the element's windows, each once. With none, the element is reported as dropped. It must be pure. */
  readonly assign: (element: T, timestamp: number) => readonly TimeWindow[];
}

/** What the machine may assume of an assigner's windows. */
export interface WindowTraits {
  /** The windows depend on the timestamp alone. */
  readonly grid?: Grid;
  /** Every time lies in exactly one window. */
  readonly tiles?: true;
  readonly isGlobal?: true;
  readonly merges?: true;
  readonly windowsPerElement?: number;
  /** Reads windows that overlap from the slices they share, if the aggregate allows it. */
  readonly sliceReader?: (aggregate: Aggregate<unknown, unknown> | undefined) => Reader | undefined;
  /** The kind brings its own store, so that only its users bundle it. */
  readonly store?: (config: Pick<WindowConfig, 'aggregate' | 'runner' | 'eviction'>) => Store;
}

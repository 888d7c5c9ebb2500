import type { TimeWindow } from '../../time/time-window.js';

/** One result of one key's window. */
export interface Pane<K, V> {
  /** What the `key` option returned; `undefined` without that option. */
  readonly key: K;
  readonly window: TimeWindow;
  /** The elements in arrival order, or their aggregate. It never changes afterwards. */
  readonly value: V;
  /** The number of elements behind `value`, after eviction. */
  readonly count: number;
  /** `'FIRE_AND_PURGE'` if the window's next pane will not repeat these elements. */
  readonly result: 'FIRE' | 'FIRE_AND_PURGE';
  /** Before the window's end, caused by its end, or after it. */
  readonly timing: 'early' | 'onTime' | 'late';
  /** How many panes this window emitted before. A session that grew is a new window, and starts from 0. */
  readonly index: number;
  /** True for the last pane of a window that was removed in the same step. */
  readonly isFinal: boolean;
  /** Sessions emitted earlier whose unpurged contents have merged into this one. */
  readonly replaces: readonly TimeWindow[];
}

import type { Duration } from '../../options/duration.js';
import type { TimeWindow } from '../../time/time-window.js';

/** What a chart should show at one moment: a recount of every element so far. It never changes afterwards. */
export interface Series<K, V> {
  /** The view's time, which follows the timestamps unless `clock` is set. */
  readonly now: number;
  /** The newest timestamp, once an element has come. */
  readonly newest?: number | undefined;
  /** Oldest first, with none skipped. The last is the first that ends after `now`. */
  readonly windows: readonly TimeWindow[];
  /** Each has a value for each window. Those of `keys` come first, then the others in order of arrival. */
  readonly rows: readonly { readonly key: K; readonly values: readonly V[] }[];
}

/** The options of `toSeries`, for keys `K` and the type `Fill` of its `fill`. */
export interface SeriesOptions<K = unknown, Fill = unknown> {
  /** Shows the newest window, and those that end less than this before it does. Default: the newest alone. */
  readonly last?: Duration;
  /** At most one series in this time, and one within this time of any change. Default `'250ms'`. */
  readonly every?: Duration;
  /** The value of an empty window, or a function of the value to its left (`undefined` for the first). Default `null`. */
  readonly fill?: Fill;
  /** Rows that are always there, and come first. Other keys have a row while they have an element in view. */
  readonly keys?: readonly K[];
  /** `false` keeps `now` at the newest timestamp, for replays. Default `true`. */
  readonly scroll?: boolean;
  /**
   * `true` keeps `now` up with the scheduler's time, for feeds that can be quiet. Otherwise it follows the timestamps,
   * and unless this is `false` a view that stays behind the clock gives a warning.
   */
  readonly clock?: boolean;
}

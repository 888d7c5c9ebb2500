import type {
  Duration,
  Evictor,
  StepOutput,
  TimeDomain,
  TimeWindow,
  Trigger,
  WindowAssigner,
} from '../../operators/index.js';

/** The options of `createHarness`, for elements `T`, trigger state `S` and keys `K`. */
export interface HarnessOptions<T, S, K> {
  /** Which windows an element goes into, such as `tumbling(10)`. */
  readonly window: WindowAssigner<T>;
  /** The trigger under test. Default: the end of the window. */
  readonly trigger?: Trigger<T, S>;
  /** The evictor under test. */
  readonly evictor?: Evictor<T>;
  /** Gives each key its own windows. Default: one set of windows, key `undefined`. */
  readonly key?: (element: T) => K;
  /** The clock on which windows end. Default `'event'`. */
  readonly timeDomain?: TimeDomain;
  /** How long after its end an event-time window still takes elements. Default 0. */
  readonly allowedLateness?: Duration;
}

/** What one call on a harness caused: panes, drops, the sum of the trigger's answers, and evictions. */
export interface HarnessStep<T, K> extends StepOutput<T, K, readonly T[]> {
  /** The elements that the evictor removed. */
  readonly evicted: readonly T[];
}

/** A timer that the trigger has registered, and that has neither run nor been deleted. */
export interface PendingTimer {
  /** The clock that it waits for. */
  readonly domain: TimeDomain;
  /** When it is due on that clock. */
  readonly time: number;
}

/** One key's window, as its trigger has left it. */
export interface OpenWindow<S, K> {
  /** What the `key` option returned; `undefined` without that option. */
  readonly key: K;
  /** Its bounds. */
  readonly window: TimeWindow;
  /** The trigger's state; `undefined` without the `trigger` option. */
  readonly state: S;
  /** Event-time timers first, each kind by time. The closing timer, which every window has, is not listed. */
  readonly timers: readonly PendingTimer[];
}

/** A window machine that moves only when told to. Times are milliseconds, or text such as `'15s'`. */
export interface Harness<T, S, K> {
  /** Feeds an element. Its timestamp defaults to the processing clock's time, and does not move the watermark. */
  readonly element: (value: T, timestamp?: Duration) => HarnessStep<T, K>;
  /** Moves the watermark to `time`, and runs the event-time timers that are due. */
  readonly watermark: (time: Duration) => HarnessStep<T, K>;
  /** Moves the processing clock, which starts at 0, to `time`, and runs its timers that are due. */
  readonly clock: (time: Duration) => HarnessStep<T, K>;
  /** Fires every window that holds unfired elements, as `flushOn` does. */
  readonly flush: () => HarnessStep<T, K>;
  /** Ends the input, which closes every window. */
  readonly end: () => HarnessStep<T, K>;
  /** The trigger's state in the one open window. It throws if there is none, or more than one. */
  readonly state: () => S;
  /** The pending timers of all open windows, in the order of `windows()`. */
  readonly timers: () => readonly PendingTimer[];
  /** Every open window, by start, then in order of opening. */
  readonly windows: () => readonly OpenWindow<S, K>[];
  /** The latest calls and what they caused, as text for a log or an assertion's message. */
  readonly timeline: () => string;
}

import type { Observable } from 'rxjs';
import type { Dropped, Duration, InspectEvent, KeyedInspectEvent } from '../../operators/index.js';

export const CALLER = 'expectPanes';

/** What a letter of `input` stands for, unless the test gives `values`. */
export interface MarbleElement {
  /** The letter itself. */
  readonly letter: string;
  /** Its event time: its entry in `times`, or else the time at which it arrives. */
  readonly time: number;
}

/** Spread this into the options of one operator, so that a failure shows its windows or keys, and its watermark. */
export interface Probe {
  /** Fills the timeline that a failure prints. */
  readonly inspect: (event: InspectEvent<unknown, unknown> | KeyedInspectEvent<unknown, unknown>) => void;
  /** Adds to what `dropped` is compared with. The drops of this library's operators are seen without it. */
  readonly onDropped: (dropped: Dropped<unknown, unknown>) => void;
}

/** A test for `expectPanes`, from elements `T` to outputs `Out`. Diagrams are written as in `TestScheduler.run`. */
export interface MarbleTest<T, Out> {
  /** When each element arrives, such as `'-a--b-|'`. */
  readonly input: string;
  /** The event time of each letter of `input`, in order, between spaces: `' 1  12'`, or `'0 5m'`. */
  readonly times?: string;
  /** For a join: when each element of its right side arrives. `pipe` gets them as its last argument. */
  readonly right?: string;
  /** The event time of each letter of `right`. */
  readonly rightTimes?: string;
  /** When each output comes, and when the output completes or fails. */
  readonly expected: string;
  /** When each drop is reported. Default: never, so a drop that the test does not expect fails it. */
  readonly dropped?: string;
  /** When to unsubscribe, such as `'-----!'`. Default: never. */
  readonly unsubscribe?: string;
  /** How long one character of a diagram lasts. Default: 1 ms. */
  readonly frame?: Duration;
  /** The element for each letter, or a function that makes it from the letter and its event time. */
  readonly values?: Readonly<Record<string, T>> | ((letter: string, time: number) => T);
  /**
   * What each letter of `expected` and `dropped` stands for.
   *
   * - A pane: `'[0, 10) = a b'`, or in full `'key [0, 1h) early purged final = 5'`. Words left out are not checked.
   * - A keyed result, with its `time`: `'key @5 = value'`, `'key @30s firing since 0 = a'` or `'key @10m timedOut = a b'`.
   * - Nothing, for a letter of `input`: that element itself.
   * - Any output: an object, whose fields are compared deeply. Fields left out are not checked.
   * - A drop: `'late c'`, a join's `'late { right: p }'`, or `'key [0, 10) unfired = 2'`.
   * - Under `'#'`: text that the error must contain.
   */
  readonly where?: Readonly<Record<string, string | Partial<NoInfer<Out>>>>;
  /** Builds the pipe under test. `cold` makes further inputs, for `flushOn` or `watermarks`, on the same frames. */
  readonly pipe: (
    source: Observable<T>,
    probe: Probe,
    cold: <V = string>(diagram: string, values?: Readonly<Record<string, V>>) => Observable<V>,
    right: Observable<T>,
  ) => Observable<Out>;
}

import { asyncScheduler, from, type ObservableInput, type SchedulerLike } from 'rxjs';
import type { Timestamp } from '../src/input/timestamp.js';
import type { Blueprint, Dropped, WindowOptions } from '../src/machine/index.js';
import { checkCallbacks, checkFlag, checkPart, refuse } from '../src/options/checks.js';
import type { Plan } from './driver/plan.js';

/** The options that every operator has beyond those of its machine. */
export interface HostOptions<T, K> {
  /** Receives all input that reaches no output. Without it, a subscription's first drop gives a console warning. */
  readonly onDropped?: (dropped: Dropped<NoInfer<T>, NoInfer<K>>) => void;
  /** The source of processing time and of timers. Default `asyncScheduler`. */
  readonly scheduler?: SchedulerLike;
}

/** The signals that steer event time. */
export interface WatermarkSignals {
  /** Watermarks from outside. Given without `watermark`, they alone move event time. */
  readonly watermarks?: ObservableInput<Timestamp>;
  /** While its latest value is `true`, the watermark stands still: as when a socket is down, or history is loading. */
  readonly holdWhile?: ObservableInput<boolean>;
}

interface FlushOptions {
  /** Whenever this emits, every window that holds unfired elements fires, synchronously. */
  readonly flushOn?: ObservableInput<unknown>;
  /** Flush before passing on an error of the source or an invalid element. Default `false`. */
  readonly flushOnError?: boolean;
}

/** The options that both window operators have. */
export interface OperatorOptions<T, K> extends WindowOptions<T, K>, HostOptions<T, K>, FlushOptions {}

export const OPERATOR_OPTIONS = ['onDropped', 'flushOn', 'flushOnError', 'scheduler'];

/** Options of `createWindowMachine` that in a pipe have an operator of their own. */
export const OPERATORS_BY_OPTION = new Map([
  ['trigger', 'withTrigger'],
  ['evictor', 'withEvictor'],
  ['aggregate', 'withAggregate'],
  ['distinctBy', 'withDistinct'],
  ['emptyWindows', 'withEmptyWindows'],
  ['order', 'withOrder'],
  ['thenBy', 'withOrder'],
]);

export function checkNotifier(
  caller: string,
  option: string,
  notifier: ObservableInput<unknown>,
  cure = 'pass an Observable',
): void {
  try {
    // `from` would take text for a list of characters.
    from(typeof notifier === 'string' ? (0 as never) : notifier);
  } catch {
    refuse(caller, option, notifier, cure);
  }
}

/** Checks what the machine's own settings leave unchecked. */
export function planOf(blueprint: Blueprint, given: object): Omit<Plan, 'source'> {
  const options = given as HostOptions<unknown, unknown> & FlushOptions & WatermarkSignals;
  const { caller } = blueprint.settings;
  const { onDropped, flushOn, flushOnError, watermarks, holdWhile, scheduler = asyncScheduler } = options;
  checkCallbacks(caller, options, ['onDropped']);
  checkFlag(caller, 'flushOnError', flushOnError);
  checkPart(caller, 'scheduler', scheduler, 'schedule', 'asyncScheduler');
  for (const [name, signal] of Object.entries({ flushOn, watermarks, holdWhile })) {
    if (signal !== undefined) checkNotifier(caller, name, signal);
  }
  return { blueprint, scheduler, onDropped, flushOn, flushOnError, watermarks, holdWhile, refinedBy: [] };
}

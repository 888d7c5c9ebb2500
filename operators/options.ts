import { asyncScheduler, from, type ObservableInput, type SchedulerLike } from 'rxjs';
import type { Blueprint, Dropped, WindowOptions } from '../src/machine/index.js';
import { checkCallbacks, checkFlag, checkPart, refuse } from '../src/options/checks.js';
import type { Plan } from './driver/plan.js';

/** The options that both window operators have. */
export interface OperatorOptions<T, K> extends WindowOptions<T, K> {
  /** Receives all input that reaches no pane. Without it, a subscription's first drop gives a console warning. */
  readonly onDropped?: (dropped: Dropped<NoInfer<T>, NoInfer<K>>) => void;
  /** Whenever this emits, every window that holds unfired elements fires, synchronously. */
  readonly flushOn?: ObservableInput<unknown>;
  /** Flush before passing on an error of the source or an invalid element. Default `false`. */
  readonly flushOnError?: boolean;
  /** The source of processing time and of timers. Default `asyncScheduler`. */
  readonly scheduler?: SchedulerLike;
}

export const OPERATOR_OPTIONS = ['onDropped', 'flushOn', 'flushOnError', 'scheduler'];

/** Options of `createWindowMachine` that in a pipe have an operator of their own. */
export const OPERATORS_BY_OPTION = new Map([
  ['trigger', 'withTrigger'],
  ['evictor', 'withEvictor'],
  ['aggregate', 'withAggregate'],
  ['distinctBy', 'withDistinct'],
  ['emptyWindows', 'withEmptyWindows'],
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
export function planOf<T, K>(blueprint: Blueprint, options: OperatorOptions<T, K>): Omit<Plan, 'source'> {
  const { caller } = blueprint.settings;
  const { onDropped, flushOn, flushOnError, scheduler = asyncScheduler } = options as OperatorOptions<unknown, unknown>;
  checkCallbacks(caller, options, ['onDropped']);
  checkFlag(caller, 'flushOnError', flushOnError);
  checkPart(caller, 'scheduler', scheduler, 'schedule', 'asyncScheduler');
  if (flushOn !== undefined) checkNotifier(caller, 'flushOn', flushOn);
  return { blueprint, scheduler, onDropped, flushOn, flushOnError, refinedBy: [] };
}

import type { TimeDomain } from '../time/domain.js';
import type { Settings } from './config.js';
import { tell } from './inspection.js';
import { endsAt, hasEnded, type Run } from './run.js';
import type { Alarm, Cell } from './state.js';
import { FIRE, type Verdict } from '../triggers/verdict.js';

/** How the machine asks a trigger. It keeps the cell's trigger state and timers, and returns what is to happen. */
export interface Runner {
  readonly name: string;
  readonly initial: unknown;
  readonly readsClock: boolean;
  /** It needs to see no element that comes before the window's end. */
  readonly isDefault?: true;
  readonly onElement: (run: Run, cell: Cell, element: unknown, timestamp: number) => Verdict;
  /** A time has come at which the trigger may have a timer. The closing timer it always has. */
  readonly onTime: (run: Run, cell: Cell, domain: TimeDomain, time: number, isClosing: boolean) => Verdict;
  readonly onFlush?: (run: Run, cell: Cell) => Verdict;
  /** Called on the widened cell, once its old timers have gone. */
  readonly onMerge?: (run: Run, cell: Cell, states: unknown[]) => void;
  readonly onRemove?: (run: Run, cell: Cell) => void;
  /** The alarm of a timer that it set has come. */
  readonly runTimer?: (run: Run, alarm: Alarm) => void;
  readonly setTimer?: (run: Run, cell: Cell, domain: TimeDomain, time: number) => void;
  readonly clearTimers?: (run: Run, cell: Cell) => void;
}

/**
 * Fires at the window's end and for each late element. It answers as `eventTimeTrigger()` and
 * `processingTimeTrigger()` do, but from the window's own deadline: no context to build, no timer for each key.
 */
export function defaultRunner({ timeDomain, layout, inspect }: Settings, firesAtEndOfInput: boolean): Runner {
  const name = layout.isGlobal && !firesAtEndOfInput ? 'neverTrigger' : `${timeDomain}TimeTrigger`;
  const answer = (run: Run, cell: Cell, cause: 'element' | `${TimeDomain}Time`, fires: boolean): Verdict => {
    if (inspect)
      tell(run, cell, { type: 'triggerAnswered', trigger: name, cause, result: fires ? 'FIRE' : 'CONTINUE' });
    return fires ? FIRE : 0;
  };
  const timerCause = `${timeDomain}Time` as const;
  return {
    name,
    initial: null,
    isDefault: true,
    readsClock: false,
    onElement: (run, cell) => answer(run, cell, 'element', hasEnded(run, cell.window)),
    onTime: (run, cell, _domain, time) =>
      time === endsAt(run, cell.window) ? answer(run, cell, timerCause, firesAtEndOfInput || time < Infinity) : 0,
  };
}

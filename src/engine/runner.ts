import { FIRE, type Verdict } from '../triggers/verdict.js';
import type { Settings } from './config.js';
import { hasEnded } from './deadlines.js';
import { type Cause, tellAnswered } from './inspection.js';
import type { Incoming, Run } from './run.js';
import type { Alarm, Cell, Deadline } from './state.js';

/** How the machine asks a trigger. It keeps the cell's trigger state and timers, and returns what is to happen. */
export interface Runner {
  readonly name: string;
  readonly initial: unknown;
  readonly readsClock: boolean;
  readonly needsProcessingTime: string | undefined;
  /** It sets no timer, and needs to see no element that comes before the window's end. */
  readonly isDefault: boolean;
  readonly onElement: (run: Run, cell: Cell, incoming: Incoming) => Verdict;
  readonly onDeadline: (run: Run, cell: Cell, deadline: Deadline) => Verdict;
  /** The alarm of a timer that it set has come. */
  readonly onTimer: (run: Run, alarm: Alarm) => void;
  readonly onFlush: (run: Run, cell: Cell) => Verdict;
  /** Called on the widened cell, once its old timers have gone. Without `states`, a single session grew. */
  readonly onMerge: (run: Run, cell: Cell, states?: unknown[]) => void;
  readonly onRemove: (run: Run, cell: Cell) => void;
}

const nothing = (): Verdict => 0;

function answer(run: Run, cell: Cell, cause: Cause, fires: boolean): Verdict {
  if (run.config.inspect !== undefined) tellAnswered(run, cell, cause, fires ? 'FIRE' : 'CONTINUE');
  return fires ? FIRE : 0;
}

const fireIfLate = (run: Run, cell: Cell): Verdict => answer(run, cell, 'element', hasEnded(run, cell.window));

/**
 * Fires at the window's end and for each late element. It answers as `eventTimeTrigger()` and
 * `processingTimeTrigger()` do, but from the window's own deadline: no context to build, no timer for each key.
 */
export function defaultRunner({ timeDomain, windowTraits }: Settings, firesAtEndOfInput: boolean): Runner {
  const name = windowTraits.isGlobal && !firesAtEndOfInput ? 'neverTrigger' : `${timeDomain}TimeTrigger`;
  const timerCause = `${timeDomain}Time` as const;

  return {
    name,
    initial: null,
    readsClock: false,
    needsProcessingTime: undefined,
    isDefault: true,
    onElement: fireIfLate,
    onDeadline: (run, cell, { due, time }) =>
      due === 'closing' ? 0 : answer(run, cell, timerCause, firesAtEndOfInput || time < Infinity),
    onTimer: nothing,
    onFlush: nothing,
    onMerge: nothing,
    onRemove: nothing,
  };
}

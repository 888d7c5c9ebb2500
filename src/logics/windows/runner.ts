import type { Incoming } from '../../kernel/run.js';
import { FIRE, type Actions } from '../../triggers/actions.js';
import type { TriggerTraits } from '../../triggers/trigger.js';
import { hasEnded } from './deadlines.js';
import { type Cause, tellAnswered } from './inspection.js';
import type { WindowRun, WindowSettings } from './run.js';
import type { Deadline, WindowAlarm, WindowCell } from './state.js';

/** How the machine asks a trigger. It keeps the cell's trigger state and timers, and returns what is to happen. */
export interface Runner {
  readonly name: string;
  readonly initial: unknown;
  readonly traits: TriggerTraits;
  /** It sets no timer, and needs to see no element that comes before the window's end. */
  readonly isDefault: boolean;
  readonly onElement: (run: WindowRun, cell: WindowCell, incoming: Incoming) => Actions;
  readonly onDeadline: (run: WindowRun, cell: WindowCell, deadline: Deadline) => Actions;
  /** The alarm of a timer that it set has come. */
  readonly onTimer: (run: WindowRun, alarm: WindowAlarm) => void;
  readonly onFlush: (run: WindowRun, cell: WindowCell) => Actions;
  /** Called on the widened cell, once its old timers have gone. Without `states`, a single session grew. */
  readonly onMerge: (run: WindowRun, cell: WindowCell, states?: unknown[]) => void;
  readonly onRemove: (run: WindowRun, cell: WindowCell) => void;
}

const nothing = (): Actions => 0;

function answer(run: WindowRun, cell: WindowCell, cause: Cause, fires: boolean): Actions {
  if (run.config.inspect !== undefined) tellAnswered(run, cell, cause, fires ? 'FIRE' : 'CONTINUE');
  return fires ? FIRE : 0;
}

const fireIfLate = (run: WindowRun, cell: WindowCell): Actions =>
  answer(run, cell, 'element', hasEnded(run, cell.window));

/**
 * Fires at the window's end and for each late element. It answers as `eventTimeTrigger()` and
 * `processingTimeTrigger()` do, but from the window's own deadline: no context to build, no timer for each key.
 */
export function defaultRunner({ timeDomain, windowTraits }: WindowSettings, firesAtEndOfInput: boolean): Runner {
  const name = windowTraits.isGlobal && !firesAtEndOfInput ? 'neverTrigger' : `${timeDomain}TimeTrigger`;
  const timerCause = `${timeDomain}Time` as const;

  return {
    name,
    initial: null,
    traits: {},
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

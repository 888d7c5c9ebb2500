import { checkLimit } from '../../../kernel/limits.js';
import { refuse } from '../../../options/checks.js';
import type { TimeDomain } from '../../../time/domain.js';
import { isGlobal } from '../../../time/time-window.js';
import { changesOnlyState, flushDecision, NO_CHANGE, readerFor, timerDecision } from '../../../triggers/decision.js';
import { nameOf, traitsOf } from '../../../triggers/define.js';
import { samePlainData } from '../../../triggers/plain-data.js';
import type { TimerCommand } from '../../../triggers/timers.js';
import { actionsOf } from '../../../triggers/trigger-result.js';
import type { Decision, Trigger, TriggerContext, Update } from '../../../triggers/trigger.js';
import { CLOSE, PURGE, type Actions } from '../../../triggers/actions.js';
import { clearTimers } from '../cell.js';
import { type Cause, tell, tellAnswered } from '../inspection.js';
import { obey } from '../lifecycle.js';
import type { WindowRun, WindowSettings } from '../run.js';
import { defaultRunner, type Runner } from '../runner.js';
import type { WindowCell } from '../state.js';
import { lentContext, ownContext } from './context.js';
import { countTimer, setTimer, takeTimer } from './timers.js';

const EVENT_TIME_CURE = 'processing-time windows have no watermark, so use the processing clock or windowByEventTime';

/** Checks that the trigger suits the windows, and gives what runs it. */
export function runnerFor(caller: string, settings: WindowSettings, trigger: Trigger<unknown>): Runner {
  const { needsEventTime, cannotMerge, isDefaultIn } = traitsOf(trigger);
  if (needsEventTime && settings.timeDomain !== 'event') refuse(caller, 'trigger', needsEventTime, EVENT_TIME_CURE);
  if (cannotMerge && settings.windowTraits.merges) {
    refuse(caller, 'trigger', cannotMerge, 'session windows merge, so give it an onMerge that combines their states');
  }
  return isDefaultIn === settings.timeDomain ? defaultRunner(settings, true) : hosted(trigger);
}

function hosted(trigger: Trigger<unknown>): Runner {
  const name = nameOf(trigger);
  const traits = traitsOf(trigger);
  const contextOf = traits.hasUserCode ? ownContext : lentContext;
  const read = readerFor(trigger);

  function update(run: WindowRun, cell: WindowCell, change: Update<unknown>): void {
    if (change.state !== undefined || 'state' in change) cell.triggerState = change.state;
    if (change.timers) applyTimers(run, cell, change.timers);
  }

  function applyTimers(run: WindowRun, cell: WindowCell, timers: readonly TimerCommand[]): void {
    checkLimit(run.config, 'timersPerStep', timers.length);
    for (const { type, domain, time } of timers) {
      if (type === 'delete') {
        if (takeTimer(run, cell, domain, time) && run.config.inspect)
          tell(run, cell, { type: 'timerDeleted', domain, time });
      } else if (domain === 'event' && run.config.timeDomain !== 'event') {
        refuse(run.config.caller, `the event-time timer of ${name}`, time, EVENT_TIME_CURE);
      } else if (!run.isEnding) setTimer(run, cell, domain, time);
    }
  }

  function decide(run: WindowRun, cell: WindowCell, cause: Cause, answer: Decision<unknown>): Actions {
    const decision = read(answer);
    update(run, cell, decision);
    const { result = 'CONTINUE', close } = decision;
    if (run.config.inspect) tellAnswered(run, cell, cause, result);
    const actions = actionsOf(result);
    // Nothing else would ever free a key's global window.
    const isForgotten =
      actions & PURGE && isGlobal(cell.window) && !cell.timers && samePlainData(cell.triggerState, trigger.initial);
    return close || isForgotten ? actions | CLOSE : actions;
  }

  function onTime(
    run: WindowRun,
    cell: WindowCell,
    domain: TimeDomain,
    time: number,
    context: TriggerContext,
  ): Actions {
    const answer = timerDecision(trigger, cell.triggerState, domain, time, context);
    return decide(run, cell, domain === 'event' ? 'eventTime' : 'processingTime', answer);
  }

  const ifTimerSet = (run: WindowRun, cell: WindowCell, domain: TimeDomain, time: number): Actions =>
    takeTimer(run, cell, domain, time) ? onTime(run, cell, domain, time, contextOf(run, cell)) : 0;

  return {
    name,
    initial: trigger.initial,
    traits,
    isDefault: false,
    onElement(run, cell, { element }) {
      const answer = trigger.onElement(cell.triggerState, element, contextOf(run, cell, 'element'));
      if (!changesOnlyState(answer) || run.config.inspect !== undefined) return decide(run, cell, 'element', answer);
      cell.triggerState = answer.state;
      return 0;
    },
    onDeadline(run, cell, { due, time }) {
      const { timeDomain } = run.config;
      if (due === 'end') return ifTimerSet(run, cell, timeDomain, time);
      takeTimer(run, cell, timeDomain, time);
      const actions = onTime(run, cell, timeDomain, time, contextOf(run, cell, time));
      if (!cell.timers || time >= cell.window.end || actions >= CLOSE) return actions;
      // People often set a timer for `window.end`, a millisecond after the closing, and expect it to run.
      obey(run, cell, actions);
      return ifTimerSet(run, cell, timeDomain, cell.window.end);
    },
    onTimer(run, alarm) {
      const { store } = run.config;
      const cell = store.cellAt(run, alarm) as WindowCell;
      countTimer(run, cell);
      const actions = ifTimerSet(run, cell, alarm.domain, alarm.time);
      const isForgotten = !cell.count && isGlobal(cell.window) && traits.isAtRest?.(cell.triggerState);
      if (obey(run, cell, isForgotten ? actions | CLOSE : actions)) store.remove(run, cell);
    },
    onFlush: (run, cell) => decide(run, cell, 'flush', flushDecision(trigger, cell.triggerState, contextOf(run, cell))),
    onMerge(run, cell, states = [cell.triggerState]) {
      cell.triggerState = states[0];
      update(run, cell, read(trigger.onMerge?.(states, contextOf(run, cell)) ?? NO_CHANGE));
    },
    onRemove(run, cell) {
      clearTimers(run, cell);
      trigger.clear?.(cell.triggerState, contextOf(run, cell));
    },
  };
}

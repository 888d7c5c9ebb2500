import type { Subscriber } from 'rxjs';
import { type Dropped, type Outlet, unfiredReport } from '../../src/machine/index.js';
import type { Plan } from './plan.js';

/** Hands a machine's output to a subscriber, and accounts for what comes after it has left. */
export function outletOf({ onDropped, blueprint }: Plan, subscriber: Subscriber<unknown>): Outlet {
  let hasWarned = false;

  function warnOnce(dropped: Dropped<unknown, unknown>): void {
    if (hasWarned || subscriber.closed) return;
    hasWarned = true;
    console.warn(
      `${blueprint.settings.caller} dropped input as '${dropped.reason}', and warns only once. Pass onDropped to handle drops.`,
      dropped,
    );
  }

  return {
    pane(pane, firstCovered) {
      if (!subscriber.closed) subscriber.next(pane);
      else if (firstCovered) attempt(() => onDropped?.(unfiredReport(pane, firstCovered)));
    },
    drop: (dropped) => (onDropped ?? warnOnce)(dropped),
    warn: (message) => console.warn(message),
  };
}

/** For work after the error channel has been used or closed: a second error has nowhere else to go. */
export function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    console.error(error);
    return false;
  }
}

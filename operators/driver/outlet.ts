import type { Subscriber } from 'rxjs';
import { dropWarning, type Outlet, unfiredReport } from '../../src/machine/index.js';
import type { Plan } from './plan.js';

/** Hands a machine's output to a subscriber, and accounts for what comes after it has left. */
export function outletOf({ onDropped, blueprint }: Plan, subscriber: Subscriber<unknown>, now: () => number): Outlet {
  const warnOnce = dropWarning(blueprint.settings.caller, (...parts) => console.warn(...parts));
  return {
    now,
    output(envelope) {
      if (!subscriber.closed) subscriber.next(envelope.value);
      else if (envelope.count) attempt(() => onDropped?.(unfiredReport(envelope, envelope.count)));
    },
    drop(dropped) {
      if (onDropped) onDropped(dropped);
      else if (!subscriber.closed) warnOnce(dropped);
    },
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

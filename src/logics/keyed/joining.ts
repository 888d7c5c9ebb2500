import { sideOf } from '../../input/side.js';
import type { Logic } from '../../kernel/logic.js';
import type { DeadlineAlarm } from './keys.js';
import type { KeyedRun } from './logic.js';
import { isWaiting, setWaiting } from './waiting-ids.js';

// The two ways in which a join departs from the rule of order.

export type KeyedLogic = Logic<KeyedRun, DeadlineAlarm>;

/** The rule gets each element as it arrives. One that has an id still joins the queue, so that the id goes in its turn. */
export const onArrival = (logic: KeyedLogic): KeyedLogic => ({
  ...logic,
  onArrival(run, incoming) {
    if (isWaiting(run, incoming)) return false;
    logic.place(run, incoming);
    setWaiting(run, incoming, true);
    return incoming.id !== undefined;
  },
  onRestored(run, incoming) {
    incoming.isUnaccounted = false;
    setWaiting(run, incoming, true);
  },
  place(run, incoming): undefined {
    setWaiting(run, incoming, undefined);
  },
});

/** The right side goes first on a tie, and the rule gets its late elements too. */
export const rightFirst = (logic: KeyedLogic): KeyedLogic => ({
  ...logic,
  rankOf: (element) => (sideOf(element) === 'right' ? 0 : 1),
  onLate(run, incoming) {
    if (sideOf(incoming.element) === 'right' && !isWaiting(run, incoming)) logic.place(run, incoming);
  },
});

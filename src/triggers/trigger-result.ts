import type { Actions } from './actions.js';

/** A trigger's answer: emit the window's contents, clear them, both, or neither. */
export type TriggerResult = 'CONTINUE' | 'FIRE' | 'PURGE' | 'FIRE_AND_PURGE';

/** The four answers by name, for those who prefer `TriggerResult.FIRE` to `'FIRE'`. */
export const TriggerResult = {
  CONTINUE: 'CONTINUE',
  FIRE: 'FIRE',
  PURGE: 'PURGE',
  FIRE_AND_PURGE: 'FIRE_AND_PURGE',
} as const;

/** In the order of their bits. */
const RESULTS: readonly TriggerResult[] = ['CONTINUE', 'FIRE', 'PURGE', 'FIRE_AND_PURGE'];

/** -1 for what is no result. */
export const actionsOf = (result: TriggerResult): Actions => (result === 'CONTINUE' ? 0 : RESULTS.indexOf(result));

export const resultOf = (actions: Actions): TriggerResult => RESULTS[actions & 3] as TriggerResult;

export const fires = (result: TriggerResult): boolean => result === 'FIRE' || result === 'FIRE_AND_PURGE';

/** Fires if either does, and purges if either does. */
export const sumResults = (a: TriggerResult, b: TriggerResult): TriggerResult =>
  b === 'CONTINUE' ? a : resultOf(actionsOf(a) | actionsOf(b));

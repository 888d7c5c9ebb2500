import type { TriggerContext } from '../trigger.js';
import { type Child, type Children, hasTimer, isAsleep, type Member } from './family.js';

// In most combinators one child counts or compares while the others wait for their timers. Rebuilding the state of
// all for each element would cost more than the rest of the machine does, so the soloist's is kept beside the rest.

/** While all the `sleepers` are asleep, an element is for the `soloist` alone. */
export interface Casting {
  readonly soloist: number;
  readonly sleepers: readonly number[];
}

export interface Solo<S> {
  readonly solo: unknown;
  /** The combinator's state, in which that of the soloist is out of date. */
  readonly rest: S;
}

export const isSolo = <S>(state: S | Solo<S>): state is Solo<S> => (state as Partial<Solo<S>>).rest !== undefined;

/** For a combinator that gives each element to every child. */
export function usualCasting(members: readonly Member<never>[]): Casting {
  const soloist = Math.max(
    0,
    members.findIndex(({ traits }) => !traits.isAsleep),
  );
  return { soloist, sleepers: [...members.keys()].filter((index) => index !== soloist) };
}

/** With no timer the state may equal `initial`, which is how a global window is forgotten, and a solo would hide that. */
export const allowsSolo = (
  { sleepers }: Casting,
  members: readonly Member<never>[],
  children: Children,
  context: TriggerContext,
): boolean =>
  sleepers.every((index) => isAsleep(members[index] as Member<never>, children[index] as Child, context)) &&
  children.some(hasTimer);

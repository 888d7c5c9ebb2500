import type { SideName } from '../../input/side.js';
import type { Part } from '../../kernel/part.js';
import type { State } from '../../kernel/state.js';

/** What a join has heard from one side. */
export interface Side {
  /** What the strategy makes of this side's elements alone. */
  watermark: number;
  /** Its greatest timestamp. */
  newest: number;
  /** Under `idleAfter`: the processing time from which its silence counts, or Infinity if none counts yet. */
  silentSince: number;
  /** The event time from which that silence counts on. */
  silentFrom: number;
  /** Once it has completed: the time that it had reached by then. */
  endedAt: number | undefined;
}

export type Sides = Record<SideName, Side>;

export type SavedSides = Record<SideName, Omit<Side, 'endedAt'>>;

export const SIDE_NAMES = ['left', 'right'] as const;

export const sidesOf = (state: State): Sides => state.parts.sides as Sides;

/** Whether the side completed before its own time had reached the deadline. */
export const endedBefore = (state: State, side: SideName, deadline: number): boolean =>
  (sidesOf(state)[side].endedAt ?? Infinity) < deadline;

const unheard = (): Side => ({
  watermark: -Infinity,
  newest: -Infinity,
  silentSince: Infinity,
  silentFrom: -Infinity,
  endedAt: undefined,
});

/** A restored join subscribes to both sides anew. So one that had completed is open again, and has not been silent. */
const saveSide = ({ endedAt, ...side }: Side): SavedSides[SideName] =>
  endedAt === undefined ? side : { ...side, silentSince: Infinity };

export const sidesPart: Part<Sides, SavedSides> = {
  name: 'sides',
  empty: () => ({ left: unheard(), right: unheard() }),
  copy: ({ left, right }) => ({ left: { ...left }, right: { ...right } }),
  save: ({ state }) => ({ left: saveSide(sidesOf(state).left), right: saveSide(sidesOf(state).right) }),
  restore({ state, config }, saved) {
    for (const name of SIDE_NAMES) {
      const side = Object.assign(sidesOf(state)[name], saved?.[name]);
      if (!config.watermark?.idleness) side.silentSince = Infinity;
    }
  },
};

import type { State } from '../../kernel/state.js';
import { type Side, sidesOf } from './state.js';

/** A silence through which event time runs on, at the speed of the processing clock. */
export type Silence = Pick<Side, 'silentSince' | 'silentFrom'>;

/** How the times of two sides make one. It only reads the state. */
export interface JointTime {
  /** The watermark that the sides' elements allow. */
  readonly watermark: (state: State) => number;
  /** The silence that may take time further. */
  readonly silence: (state: State) => Silence;
  /** How far that silence may take it, at most. */
  readonly limit: (state: State) => number;
}

/** A side that has completed, or is idle, holds nothing back. Under a hold none is idle. */
function limitBy(side: Side, { hold, processing }: State, idleAfter: number): number {
  const isIdle = hold === undefined && processing.time - side.silentSince >= idleAfter;
  return isIdle || side.endedAt !== undefined ? Infinity : side.watermark;
}

/** The slower side counts. Once neither holds time back, it runs on as if the two were one stream. */
export function slowerSide(idleAfter: number): JointTime {
  function limit(state: State): number {
    const { left, right } = sidesOf(state);
    return Math.min(limitBy(left, state, idleAfter), limitBy(right, state, idleAfter));
  }
  return {
    limit,
    watermark(state) {
      const { left, right } = sidesOf(state);
      return Math.min(limit(state), Math.max(left.watermark, right.watermark));
    },
    silence(state) {
      const { left, right } = sidesOf(state);
      return {
        silentSince: Math.max(left.silentSince, right.silentSince),
        silentFrom: Math.max(left.silentFrom, right.silentFrom),
      };
    },
  };
}

/** Time is the left side's, which the right can only hold back, until the left has completed. */
export function leftSide(idleAfter: number): JointTime {
  const { limit, silence } = slowerSide(idleAfter);
  return {
    limit,
    watermark(state) {
      const { left, right } = sidesOf(state);
      const furthest =
        left.endedAt === undefined ? left.watermark : Math.max(left.newest, left.watermark, right.watermark);
      return Math.min(limit(state), furthest);
    },
    silence: (state) => (sidesOf(state).left.endedAt === undefined ? sidesOf(state).left : silence(state)),
  };
}

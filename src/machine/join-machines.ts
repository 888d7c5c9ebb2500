import type { JoinElement } from '../input/side.js';
import { onArrival, rightFirst } from '../logics/keyed/joining.js';
import { AS_OF_OPTIONS, type AsOf, asOfRule, type JoinedAsOf } from '../logics/keyed/rules/as-of.js';
import {
  type Interval,
  INTERVAL_OPTIONS,
  intervalRule,
  type Joined,
  type Unmatched,
} from '../logics/keyed/rules/interval.js';
import { leftSide, slowerSide } from '../watermarks/sides/joint-time.js';
import { type JoinKind, joinMachine, type JoinOptions } from './join.js';
import type { Machine } from './step.js';

export const INTERVAL: JoinKind = {
  options: INTERVAL_OPTIONS,
  ruleOf: intervalRule,
  timing: onArrival,
  jointTime: slowerSide,
};

export const AS_OF: JoinKind = { options: AS_OF_OPTIONS, ruleOf: asOfRule, timing: rightFirst, jointTime: leftSide };

/** `joinByEventTime` as a pure machine, whose elements are `{ left }` and `{ right }`. */
export function createJoinMachine<L, R, K = undefined, U extends Unmatched = never>(
  options: JoinOptions<L, R, K> & Interval<U>,
): Machine<JoinElement<L, R>, K, Joined<K, L, R, NoInfer<U>>> {
  return joinMachine('createJoinMachine', INTERVAL, options);
}

/** `joinAsOf` as a pure machine, whose elements are `{ left }` and `{ right }`. */
export function createAsOfMachine<L, R, K = undefined>(
  options: JoinOptions<L, R, K> & AsOf,
): Machine<JoinElement<L, R>, K, JoinedAsOf<K, L, R>> {
  return joinMachine('createAsOfMachine', AS_OF, options);
}
